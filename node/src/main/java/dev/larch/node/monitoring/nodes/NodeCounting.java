package dev.larch.node.monitoring.nodes;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.group.GroupFigures;
import dev.larch.cluster.service.ClusterService;
import dev.larch.common.concurrent.Pool;
import dev.larch.index.shard.stats.WorkTotals;
import dev.larch.node.monitoring.requests.RequestMeter;
import dev.larch.node.persistent.JobLedger;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Reads the counters of nodes, none of which falls while its node runs. */
public final class NodeCounting {
    private final NodePoll poll;

    public NodeCounting(
            NodePoll poll,
            ClusterService service,
            WorkTotals work,
            RequestMeter requests,
            JobLedger jobs,
            Supplier<GroupFigures> groups) {
        this.poll = poll;
        poll.answer(Read.class, Pool.VIRTUAL, call -> {
            Map<String, Map<WorkTotals.Count, Long>> byIndex = new TreeMap<>(call.byIndex ? work.byIndex() : Map.of());
            byIndex.keySet().retainAll(service.state().indices().keySet());
            return new NodeCounters(
                    work.ofNode(), byIndex, requests.replies(), requests.latencies(), jobs.counts(), groups.get());
        });
    }

    public NodeReports<NodeCounters> of(NodeTargets targets, boolean byIndex) {
        return poll.ask(targets, new Read(byIndex));
    }

    private record Read(boolean byIndex) implements Call<NodeCounters> {}
}
