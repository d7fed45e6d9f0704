package dev.larch.node.monitoring;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.unit.Durations;
import dev.larch.node.core.NodeCore;
import dev.larch.node.core.NodeSelection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Which nodes to ask.
 *
 * @param selectors as in {@code _nodes/{selectors}}; empty for all
 * @param timeout how long to wait for each node before it counts as failed; null for as long as it is connected
 */
public record NodeTargets(List<String> selectors, @Nullable Duration timeout) {
    public static NodeTargets of(List<String> selectors) {
        return new NodeTargets(selectors, null);
    }

    /** Asks the nodes side by side. */
    <R> NodeReports<R> ask(NodeCore core, Call<R> call) {
        Map<String, ClusterNode> nodes = new HashMap<>(core.state().nodes());
        nodes.putIfAbsent(core.nodeId(), core.cluster().localNode());
        nodes.keySet().retainAll(NodeSelection.resolve(core.cluster().service(), selectors));
        Map<ClusterNode, Future<R>> running =
                new TreeMap<>(Comparator.comparing(ClusterNode::name).thenComparing(ClusterNode::id));
        nodes.forEach((id, node) -> running.put(node, core.cluster().nodeCalls().send(id, call)));
        long start = System.nanoTime();
        List<NodeReports.Report<R>> reports = new ArrayList<>();
        List<LarchException> failures = new ArrayList<>();
        running.forEach((node, answer) -> {
            try {
                reports.add(new NodeReports.Report<>(node, await(answer, start)));
            } catch (RuntimeException failure) {
                failures.add(ErrorCode.FAILED_NODE
                        .error("Failed node [" + node.id() + "]", LarchException.from(failure))
                        .with("node_id", node.id()));
            }
        });
        return new NodeReports<>(reports, failures);
    }

    private <R> R await(Future<R> answer, long startNanos) {
        Duration limit = timeout;
        if (limit == null || limit.isNegative()) {
            return Futures.await(answer);
        }
        return Futures.await(
                answer,
                limit.minusNanos(System.nanoTime() - startNanos),
                () -> ErrorCode.TIMEOUT.error("the node did not answer within [" + Durations.format(limit) + "]"));
    }
}
