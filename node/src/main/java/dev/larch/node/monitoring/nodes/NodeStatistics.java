package dev.larch.node.monitoring.nodes;

import dev.larch.cluster.call.Call;
import dev.larch.common.concurrent.Pool;
import dev.larch.node.monitoring.figures.Breakdown;
import dev.larch.node.monitoring.figures.StatsScope;
import dev.larch.node.monitoring.machine.HotThreads;
import java.util.Set;

/** What nodes are doing now: their statistics and their hottest threads. */
public final class NodeStatistics {
    private final NodePoll poll;

    public NodeStatistics(NodePoll poll, NodeProbe probe) {
        this.poll = poll;
        poll.answer(Measure.class, Pool.MANAGEMENT, call -> probe.measure(call.metrics, call.scope, call.breakdown));
        poll.answer(HotThreads.class, Pool.VIRTUAL, probe::hotThreads);
    }

    public NodeReports<NodeFigures> of(
            NodeTargets targets, Set<NodeMetric> metrics, StatsScope scope, Breakdown breakdown) {
        return poll.ask(targets, new Measure(metrics, scope, breakdown));
    }

    /** Blocks for the interval and the snapshots. */
    public NodeReports<HotThreads.Findings> hotThreads(NodeTargets targets, HotThreads wanted) {
        return poll.ask(targets, wanted);
    }

    private record Measure(Set<NodeMetric> metrics, StatsScope scope, Breakdown breakdown)
            implements Call<NodeFigures> {
        @Override
        public String action() {
            return "cluster:monitor/nodes/stats[n]";
        }
    }
}
