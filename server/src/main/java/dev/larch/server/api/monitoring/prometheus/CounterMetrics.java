package dev.larch.server.api.monitoring.prometheus;

import dev.larch.common.text.Scalars;
import dev.larch.index.shard.stats.WorkTotals.Count;
import dev.larch.node.monitoring.nodes.NodeCounters;
import dev.larch.node.persistent.JobLedger;
import java.util.Map;

/** The metrics of one node's shard work, requests and jobs. */
record CounterMetrics(PrometheusText text, String node) {
    private static final String MILLIS = "_millis";
    private static final double MILLIS_PER_SECOND = 1000;

    void add(NodeCounters counters) {
        for (Count count : Count.values()) {
            addWork(count, counters.work().getOrDefault(count, 0L));
        }
        counters.workByIndex().forEach(this::addIndex);
        counters.replies()
                .forEach((status, count) -> text.add(
                        "http_responses_total",
                        "HTTP replies by status.",
                        count,
                        "node",
                        node,
                        "status",
                        status.toString()));
        counters.latencies()
                .forEach((action, latencies) -> text.addHistogram(
                        "http_request_duration_seconds",
                        "Time from a whole request to its rendered reply, with the wait for a thread.",
                        latencies,
                        "node",
                        node,
                        "action",
                        action));
        counters.jobs().forEach((kind, counts) -> addJobs(kind, counts));
    }

    private void addWork(Count count, long amount) {
        String name = Scalars.nameOf(count);
        if (name.endsWith(MILLIS)) {
            String work = name.substring(0, name.length() - MILLIS.length());
            String help = "Time that the node's shard copies have spent on " + work + " operations since it started.";
            text.add(work + "_seconds_total", help, amount / MILLIS_PER_SECOND, "node", node);
        } else {
            String help = "Count of " + name.replace('_', ' ') + " on the node's shard copies since it started.";
            text.add(name + "_total", help, amount, "node", node);
        }
    }

    private void addIndex(String index, Map<Count, Long> counts) {
        String[] labels = {"node", node, "index", index};
        text.add("index_indexed_total", "Documents indexed, by index.", counts.getOrDefault(Count.INDEXED, 0L), labels);
        text.add("index_queries_total", "Queries of shards, by index.", counts.getOrDefault(Count.QUERIES, 0L), labels);
    }

    private void addJobs(String kind, Map<JobLedger.Standing, Long> counts) {
        for (JobLedger.Standing standing : JobLedger.Standing.values()) {
            long count = counts.getOrDefault(standing, 0L);
            if (standing == JobLedger.Standing.RUNNING) {
                text.add("jobs_running", "Jobs on the node, paused ones too.", count, "node", node, "kind", kind);
            } else {
                String[] labels = {"node", node, "kind", kind, "outcome", Scalars.nameOf(standing)};
                text.add("jobs_ended_total", "Runs of jobs that have ended on the node.", count, labels);
            }
        }
    }
}
