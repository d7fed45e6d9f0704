package dev.larch.node.monitoring.nodes;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.NodeSelection;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.unit.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Asks the nodes that a request names, side by side. A node that fails or is late does not fail the others. */
public final class NodePoll {
    private final ClusterService service;
    private final NodeCalls calls;
    private final Scheduler scheduler;

    public NodePoll(ClusterService service, NodeCalls calls, Scheduler scheduler) {
        this.service = service;
        this.calls = calls;
        this.scheduler = scheduler;
    }

    /** Says how this node answers a question. */
    <R, C extends Call<R>> void answer(Class<C> type, Pool pool, Function<C, R> handler) {
        calls.register(type, pool, handler);
    }

    /** The reports are in the order of the nodes' names. */
    <R> NodeReports<R> ask(NodeTargets targets, Call<R> call) {
        Map<String, ClusterNode> nodes = new TreeMap<>(service.state().nodes());
        nodes.putIfAbsent(service.localNode().id(), service.localNode());
        nodes.keySet().retainAll(NodeSelection.resolve(service, targets.selectors()));
        Map<ClusterNode, CompletableFuture<R>> running =
                new TreeMap<>(Comparator.comparing(ClusterNode::name).thenComparing(ClusterNode::id));
        nodes.forEach((id, node) -> running.put(node, calls.send(id, call)));
        Function<CompletableFuture<R>, R> await = waitingAtMost(targets.timeout());
        List<NodeReports.Report<R>> reports = new ArrayList<>();
        List<LarchException> failures = new ArrayList<>();
        running.forEach((node, answer) -> {
            try {
                reports.add(new NodeReports.Report<>(node, await.apply(answer)));
            } catch (RuntimeException failure) {
                failures.add(ErrorCode.FAILED_NODE
                        .error("Failed node [" + node.id() + "]", LarchException.from(failure))
                        .with("node_id", node.id()));
            }
        });
        return new NodeReports<>(reports, failures);
    }

    /** All answers share one deadline, which starts now. */
    private <R> Function<CompletableFuture<R>, R> waitingAtMost(@Nullable Duration timeout) {
        if (timeout == null || timeout.isNegative()) {
            return Futures::await;
        }
        Deadline deadline = scheduler.deadline(timeout);
        return answer -> scheduler.await(
                answer,
                deadline.remaining(),
                () -> ErrorCode.TIMEOUT.error("the node did not answer within [" + Durations.format(timeout) + "]"));
    }
}
