package dev.larch.cluster.membership;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ClusterSettings;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.transport.Network;
import dev.larch.cluster.transport.NetworkAddresses;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;

/** Looks for other nodes at the seed addresses and among those heard of, and asks what they know. */
final class Discovery {
    private static final Duration ANSWER_WAIT = Duration.ofSeconds(1);

    private final List<String> seeds;
    private final Network network;
    private final NodeCalls calls;
    private final Map<String, String> nodeAtSeed = new ConcurrentHashMap<>();
    private final Set<String> heardOf = ConcurrentHashMap.newKeySet();
    private final Map<String, String> seedProblems = new ConcurrentSkipListMap<>();

    Discovery(Settings settings, Network network, NodeCalls calls) {
        this.seeds = ClusterSettings.SEED_HOSTS.get(settings);
        this.network = network;
        this.calls = calls;
        seeds.forEach(seed -> NetworkAddresses.parse(seed, ClusterSettings.DEFAULT_TRANSPORT_PORT));
    }

    void hearOf(ClusterNode node) {
        if (node.isMasterEligible()) {
            network.hint(node);
            heardOf.add(node.id());
        }
    }

    /** The views of the other nodes that answer soon. It returns early once the master has. */
    Collection<MemberCalls.View> survey() {
        Map<String, MemberCalls.View> views = new ConcurrentHashMap<>();
        CompletableFuture<Boolean> enough = new CompletableFuture<>();
        Function<String, CompletableFuture<?>> ask = nodeId -> nodeId.equals(calls.localNodeId())
                ? CompletableFuture.completedFuture(true)
                : calls.send(nodeId, new MemberCalls.Survey(network.localNode()))
                        .thenAccept(view -> {
                            views.put(nodeId, view);
                            view.masterEligible().forEach(this::hearOf);
                            if (view.isMaster()) {
                                enough.complete(true);
                            }
                        });
        List<CompletableFuture<?>> asked = new ArrayList<>();
        Set<String> elsewhere = new HashSet<>(heardOf);
        elsewhere.removeAll(nodeAtSeed.values());
        elsewhere.forEach(nodeId -> asked.add(ask.apply(nodeId)));
        seeds.forEach(seed -> asked.add(identify(seed).thenCompose(ask::apply).whenComplete((_, failure) -> {
            if (failure == null) {
                seedProblems.remove(seed);
            } else {
                nodeAtSeed.remove(seed);
                seedProblems.put(seed, LarchException.from(failure).reason());
            }
        })));
        CompletableFuture.allOf(asked.toArray(CompletableFuture<?>[]::new))
                .whenComplete((_, _) -> enough.complete(true));
        calls.scheduler().completeOnTimeout(enough, true, ANSWER_WAIT).join();
        return List.copyOf(views.values());
    }

    private CompletableFuture<String> identify(String seed) {
        String known = nodeAtSeed.get(seed);
        if (known != null) {
            return CompletableFuture.completedFuture(known);
        }
        return network.identify(seed).thenApply(node -> {
            nodeAtSeed.put(seed, node.id());
            return node.id();
        });
    }

    /** Why seeds did not answer. */
    Collection<String> problems() {
        return List.copyOf(seedProblems.values());
    }
}
