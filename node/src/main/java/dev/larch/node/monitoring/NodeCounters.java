package dev.larch.node.monitoring;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.group.GroupFigures;
import dev.larch.index.shard.stats.WorkTotals;
import dev.larch.node.core.NodeCore;
import dev.larch.node.persistent.JobLedger;
import java.util.Map;
import java.util.TreeMap;

/** What a node has counted since it started, beyond the statistics that Elasticsearch's API has a place for. */
record NodeCounters(
        Map<WorkTotals.Count, Long> work,
        Map<String, Map<WorkTotals.Count, Long>> workByIndex,
        Map<Integer, Long> replies,
        Map<String, RequestMeter.Latencies> latencies,
        Map<String, Map<JobLedger.Standing, Long>> jobs,
        GroupFigures groups) {

    record Read(boolean byIndex) implements Call<NodeCounters> {
        NodeCounters from(NodeCore core, RequestMeter requests, JobLedger jobs) {
            WorkTotals totals = core.cluster().localShards().resources().totals();
            Map<String, Map<WorkTotals.Count, Long>> ofIndices = new TreeMap<>(byIndex ? totals.byIndex() : Map.of());
            ofIndices.keySet().retainAll(core.state().indices().keySet());
            return new NodeCounters(
                    totals.ofNode(),
                    ofIndices,
                    requests.replies(),
                    requests.latencies(),
                    jobs.counts(),
                    core.cluster().groupFigures());
        }
    }
}
