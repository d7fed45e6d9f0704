package dev.larch.cluster.reads;

import dev.larch.cluster.call.ControlCall;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.Scheduler;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Tells a node that is busy with a long read from one that is paused or cut off, by a call that takes no work. So a dear
 * search is never run twice just because it is dear.
 */
final class Silences {
    private final NodeCalls calls;
    private final Scheduler scheduler;
    private final Duration patience;

    /** By node, when the probe that it has not answered yet becomes overdue. */
    private final Map<String, Deadline> probes = new ConcurrentHashMap<>();

    private record Probe() implements ControlCall<Boolean> {}

    /** @param patience how long a read runs before its node is probed, and how long the probe may then take */
    Silences(NodeCalls calls, Duration patience) {
        this.calls = calls;
        this.scheduler = calls.scheduler();
        this.patience = patience;
        calls.register(Probe.class, Pool.VIRTUAL, _ -> true);
    }

    /** It holds until the node answers its probe, or the connection to it ends. */
    boolean isSilent(String nodeId) {
        Deadline overdue = probes.get(nodeId);
        return overdue != null && overdue.hasPassed();
    }

    /** Returns true when the answer or its failure has come, and false as soon as the node is silent. */
    boolean awaitUnlessSilent(String nodeId, CompletableFuture<?> answer) {
        while (!Futures.await(scheduler.completeOnTimeout(answer.handle((_, _) -> true), false, patience))) {
            if (isSilent(nodeId)) {
                return false;
            }
            probe(nodeId);
        }
        return true;
    }

    /** Many reads share a probe, so it belongs to none of their requests. */
    private void probe(String nodeId) {
        if (probes.putIfAbsent(nodeId, scheduler.deadline(patience)) == null) {
            RequestScope.ofNode()
                    .run(() -> calls.send(nodeId, new Probe()).whenComplete((_, _) -> probes.remove(nodeId)));
        }
    }
}
