package dev.larch.cluster.reads;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.ClusterSettings;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.settings.LiveSetting;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Sends reads that any of several nodes could answer, and learns from them which nodes to avoid. */
public final class AdaptiveReads {
    /** Where round trips are long, operators raise the timeout for nodes, and the patience of reads follows it. */
    private static final int PATIENCES_IN_NODE_TIMEOUT = 16;

    private final NodeCalls calls;
    private final LiveSetting<Boolean> enabled;
    private final ResponseTimes times;
    private final Silences silences;

    public AdaptiveReads(NodeCalls calls, ClusterService service) {
        Duration patience = ClusterSettings.NODE_TIMEOUT.get(service.settings()).dividedBy(PATIENCES_IN_NODE_TIMEOUT);
        this.calls = calls;
        this.enabled = new LiveSetting<>(ClusterSettings.ADAPTIVE_READS, service::settings);
        this.times = new ResponseTimes(calls.scheduler());
        this.silences = new Silences(calls, patience);
        service.addListener((_, state) -> times.keepOnly(state.nodes().keySet()));
    }

    /** The nodes in the order in which to try them. */
    public List<String> slowLast(List<String> nodeIds) {
        return nodeIds.size() > 1 && enabled.get() ? times.slowLast(nodeIds) : nodeIds;
    }

    public List<NodeRank> ranks() {
        return times.ranks();
    }

    /** Waits for the answer for as long as the node is connected. */
    public <R> R ask(String nodeId, Call<R> call) {
        Runnable end = times.begin(nodeId);
        try {
            return calls.on(nodeId, call);
        } finally {
            end.run();
        }
    }

    /**
     * Returns nothing if the node is silent, or falls silent before it answers.
     *
     * @param unused gets an answer that comes after that, in the caller's scope, and must not block
     */
    public <R> Optional<R> askUnlessSilent(String nodeId, Call<R> call, Consumer<R> unused) {
        if (nodeId.equals(calls.localNodeId()) || !enabled.get()) {
            return Optional.of(ask(nodeId, call));
        }
        if (silences.isSilent(nodeId)) {
            return Optional.empty();
        }
        Runnable end = times.begin(nodeId);
        CompletableFuture<R> answer = calls.send(nodeId, call);
        answer.whenComplete((_, _) -> end.run());
        if (silences.awaitUnlessSilent(nodeId, answer)) {
            return Optional.of(Futures.await(answer));
        }
        RequestScope scope = RequestScope.current();
        answer.thenAccept(late -> scope.run(() -> unused.accept(late)));
        return Optional.empty();
    }
}
