package dev.larch.node.simulation.network;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.call.RemoteNodes;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.transport.Network;
import dev.larch.cluster.transport.TransportStats;
import dev.larch.common.concurrent.Caller;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.node.simulation.time.SimulatedScheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** One process's end of the simulated network. */
final class Port implements Network {
    private static final Duration EXIT_TIME = Duration.ofMillis(20);

    private final SimulatedNetwork network;
    private final int machine;
    private final ClusterNode node;
    private final SimulatedScheduler process;
    private final Map<String, String> addresses = new HashMap<>();
    private final Map<Integer, String> nodeOnMachine = new HashMap<>();
    private final BitSet callers = new BitSet();
    private final Set<Exchange<?>> exchanges = new LinkedHashSet<>();
    private final List<Consumer<String>> downListeners = new ArrayList<>();
    private NodeCalls calls;
    private boolean closed;

    Port(SimulatedNetwork network, int machine, ClusterNode node, SimulatedScheduler process) {
        this.network = network;
        this.machine = machine;
        this.node = node;
        this.process = process;
    }

    int machine() {
        return machine;
    }

    SimulatedScheduler process() {
        return process;
    }

    /** The exchanges in which this port has a part. */
    Set<Exchange<?>> exchanges() {
        return exchanges;
    }

    boolean isListening() {
        return calls != null && !closed;
    }

    boolean isClosed() {
        return closed;
    }

    boolean isCalledBy(int other) {
        return callers.get(other);
    }

    @Override
    public ClusterNode localNode() {
        return node;
    }

    @Override
    public void start(NodeCalls nodeCalls) {
        calls = nodeCalls;
    }

    @Override
    public <R> CompletableFuture<R> send(String nodeId, Call<R> call) {
        String address = addresses.get(nodeId);
        if (address == null) {
            return CompletableFuture.failedFuture(RemoteNodes.unreachable(nodeId, "its address is not known"));
        }
        RequestScope scope = RequestScope.current();
        Caller caller = scope.caller();
        Call<R> sent = network.transmit(call);
        Exchange<R> exchange = new Exchange<>(network, this, address, sent, (callee, cancellation) -> {
            callee.greet(this);
            callee.callers.set(machine);
            return new RequestScope(caller).child(caller, cancellation).call(() -> callee.calls.runHere(sent));
        });
        Runnable stopListening = scope.cancellation()
                .onCancel(() -> exchange.cancel(scope.cancellation().reason()));
        return exchange.begin().whenComplete((_, _) -> stopListening.run());
    }

    @Override
    public CompletableFuture<ClusterNode> identify(String address) {
        Exchange<ClusterNode> exchange = new Exchange<>(network, this, address, "hello", (callee, _) -> {
            callee.greet(this);
            return callee.node;
        });
        return exchange.begin().thenApply(found -> {
            learn(found);
            return found;
        });
    }

    private void greet(Port caller) {
        learn(caller.node);
        nodeOnMachine.put(caller.machine, caller.node.id());
    }

    /** If another machine has called this one and cannot be reached now, its node is down. */
    void connectionEnded(int other) {
        if (callers.get(other) && !closed) {
            callers.clear(other);
            String nodeId = nodeOnMachine.get(other);
            process.start("suspect", () -> {
                process.sleep(EXIT_TIME);
                boolean answers = identify(SimulatedNetwork.addressOf(other))
                        .handle((found, _) -> found != null)
                        .join();
                if (!answers) {
                    downListeners.forEach(listener -> listener.accept(nodeId));
                }
            });
        }
    }

    @Override
    public void learn(ClusterNode other) {
        addresses.put(other.id(), other.transportAddress());
    }

    @Override
    public void hint(ClusterNode other) {
        addresses.putIfAbsent(other.id(), other.transportAddress());
    }

    @Override
    public void onNodeDown(Consumer<String> listener) {
        downListeners.add(listener);
    }

    @Override
    public TransportStats stats() {
        return TransportStats.NONE;
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            List.copyOf(exchanges).forEach(Exchange::check);
            network.closed(machine);
        }
    }
}
