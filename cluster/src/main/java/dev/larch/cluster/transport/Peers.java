package dev.larch.cluster.transport;

import dev.larch.cluster.call.Lane;
import dev.larch.cluster.call.RemoteNodes;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.common.concurrent.Futures;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;

/** Where the other nodes are, and the connections to them, which are opened when first needed. */
final class Peers {
    private static final Duration RECONNECT_PAUSE = Duration.ofMillis(100);
    private static final Duration EXIT_TIME = Duration.ofMillis(20);

    /** How long a call waits for a new connection to a node that has just been found silent. */
    private static final Duration SILENT_NODE_WAIT = Duration.ofMillis(200);

    private final Function<String, Outbound> dialer;
    private final Executor threads;
    private final Map<String, String> addresses = new ConcurrentHashMap<>();
    private final Map<Route, Outbound> connections = new ConcurrentHashMap<>();
    private final Set<String> silent = ConcurrentHashMap.newKeySet();
    private final Set<String> suspected = ConcurrentHashMap.newKeySet();
    private final List<Consumer<String>> downListeners = new CopyOnWriteArrayList<>();

    Peers(Function<String, Outbound> dialer, Executor threads) {
        this.dialer = dialer;
        this.threads = threads;
    }

    /** Takes the address of a node that is known to be running. */
    void learn(ClusterNode node) {
        addresses.put(node.id(), node.transportAddress());
        silent.remove(node.id());
        for (Lane lane : Lane.values()) {
            connections.computeIfPresent(
                    new Route(node.id(), lane), (_, known) -> known.ended().isDone() ? null : known);
        }
    }

    /** Takes an address that may be out of date. */
    void hint(ClusterNode node) {
        addresses.putIfAbsent(node.id(), node.transportAddress());
    }

    void onDown(Consumer<String> listener) {
        downListeners.add(listener);
    }

    /** Completes with a connection that is ready and leads to that very node. */
    CompletableFuture<Outbound> connect(String nodeId, Lane lane) {
        String address = addresses.get(nodeId);
        if (address == null) {
            return CompletableFuture.failedFuture(RemoteNodes.unreachable(nodeId, "its address is not known"));
        }
        Outbound connection = connections.compute(new Route(nodeId, lane), (_, known) -> {
            if (known != null && known.address().equals(address) && !known.isSpent(RECONNECT_PAUSE)) {
                return known;
            }
            if (known != null) {
                known.close("the node has moved");
            }
            return dial(nodeId, address);
        });
        CompletableFuture<Outbound> ready = connection.ready().thenApply(node -> {
            if (!node.id().equals(nodeId)) {
                throw RemoteNodes.unreachable(nodeId, "another node answers at " + address);
            }
            return connection;
        });
        if (!ready.isDone() && silent.contains(nodeId)) {
            CompletableFuture.delayedExecutor(SILENT_NODE_WAIT.toMillis(), TimeUnit.MILLISECONDS, threads)
                    .execute(() -> ready.completeExceptionally(RemoteNodes.unreachable(address, Connection.SILENT)));
        }
        return ready;
    }

    private Outbound dial(String nodeId, String address) {
        Outbound connection = dialer.apply(address);
        connection.ready().thenRun(() -> silent.remove(nodeId));
        connection.whenSilent(() -> silent.add(nodeId));
        return connection;
    }

    /** A connection from the node has ended. If a new one cannot be made either, the node is down. */
    void suspect(String nodeId) {
        String address = addresses.get(nodeId);
        if (address != null && suspected.add(nodeId)) {
            threads.execute(() -> {
                try {
                    // A process that is exiting closes its connections and its port in no particular order.
                    Futures.sleep(EXIT_TIME);
                    Outbound trial = dialer.apply(address);
                    boolean answers = trial.ready()
                            .handle((node, _) -> node != null && node.id().equals(nodeId))
                            .join();
                    if (answers) {
                        keepOrClose(new Route(nodeId, Lane.CONTROL), trial);
                    } else {
                        trial.close("another node answers");
                        downListeners.forEach(listener -> listener.accept(nodeId));
                    }
                } finally {
                    suspected.remove(nodeId);
                }
            });
        }
    }

    private void keepOrClose(Route route, Outbound trial) {
        if (connections.merge(route, trial, (known, _) -> known.ended().isDone() ? trial : known) != trial) {
            trial.close("it is not needed");
        }
    }

    private record Route(String nodeId, Lane lane) {}
}
