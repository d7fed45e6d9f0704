package dev.larch.node.monitoring.nodes;

import dev.larch.cluster.group.GroupFigures;
import dev.larch.index.shard.stats.WorkTotals;
import dev.larch.node.monitoring.requests.RequestMeter;
import dev.larch.node.persistent.JobLedger;
import java.util.Map;

/** What a node has counted since it started, beyond the statistics that Elasticsearch's API has a place for. */
public record NodeCounters(
        Map<WorkTotals.Count, Long> work,
        Map<String, Map<WorkTotals.Count, Long>> workByIndex,
        Map<Integer, Long> replies,
        Map<String, RequestMeter.Latencies> latencies,
        Map<String, Map<JobLedger.Standing, Long>> jobs,
        GroupFigures groups) {}
