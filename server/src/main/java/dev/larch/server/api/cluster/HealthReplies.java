package dev.larch.server.api.cluster;

import dev.larch.cluster.state.ClusterHealth;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.common.unit.Durations;
import dev.larch.node.admin.HealthChecks;
import dev.larch.node.admin.HealthReport;
import java.util.Locale;

/** Prints a {@link HealthReport}. */
final class HealthReplies {
    private HealthReplies() {}

    static JsonObject describe(String clusterName, HealthReport report, HealthChecks.Level level, boolean human) {
        ClusterHealth health = report.shards();
        JsonObject.Builder json = JsonObject.builder()
                .put("cluster_name", clusterName)
                .put("status", Scalars.nameOf(report.status()))
                .put("timed_out", report.timedOut())
                .put("number_of_nodes", report.nodes())
                .put("number_of_data_nodes", report.dataNodes())
                .put("active_primary_shards", health.activePrimaries())
                .putAll(counts(health))
                .put("delayed_unassigned_shards", health.delayed())
                .put("number_of_pending_tasks", report.pendingChanges())
                .put("number_of_in_flight_fetch", 0)
                .put("task_max_waiting_in_queue_millis", report.longestWait().toMillis())
                .put("active_shards_percent_as_number", health.activePercent());
        if (level != HealthChecks.Level.CLUSTER) {
            JsonObject.Builder byIndex = JsonObject.builder();
            report.indices().forEach(index -> byIndex.put(index.index().name(), describe(index, level)));
            json.put("indices", byIndex.build());
        }
        if (human) {
            json.put("task_max_waiting_in_queue", Durations.format(report.longestWait()))
                    .put("active_shards_percent", String.format(Locale.ROOT, "%.1f%%", health.activePercent()));
        }
        return json.build();
    }

    private static JsonObject describe(HealthReport.OfIndex index, HealthChecks.Level level) {
        JsonObject.Builder json = JsonObject.builder()
                .put("status", Scalars.nameOf(index.health().status()))
                .put("number_of_shards", index.index().numberOfShards())
                .put("number_of_replicas", index.index().numberOfReplicas())
                .put("active_primary_shards", index.health().activePrimaries())
                .putAll(counts(index.health()));
        if (level == HealthChecks.Level.SHARDS) {
            JsonObject.Builder shards = JsonObject.builder();
            for (int number = 0; number < index.shards().size(); number++) {
                shards.put(String.valueOf(number), describeShard(index.shards().get(number)));
            }
            json.put("shards", shards.build());
        }
        return json.build();
    }

    private static JsonObject describeShard(ClusterHealth health) {
        return JsonObject.builder()
                .put("status", Scalars.nameOf(health.status()))
                .put("primary_active", health.activePrimaries() > 0)
                .putAll(counts(health))
                .build();
    }

    private static JsonObject counts(ClusterHealth health) {
        return JsonObject.builder()
                .put("active_shards", health.active())
                .put("relocating_shards", health.relocating())
                .put("initializing_shards", health.initializing())
                .put("unassigned_shards", health.unassigned())
                .put("unassigned_primary_shards", health.unassignedPrimaries())
                .build();
    }
}
