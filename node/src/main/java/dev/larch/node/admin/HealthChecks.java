package dev.larch.node.admin;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.PendingChange;
import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.common.unit.Durations;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reports the health of the cluster or of some indices, once it meets the conditions or time is up. */
public final class HealthChecks {

    private final ClusterService service;
    private final Names names;
    private final String clusterName;

    /** How much detail a report has. */
    public enum Level {
        CLUSTER,
        INDICES,
        SHARDS
    }

    /** The reply, and whether the conditions were still unmet. */
    public record Report(JsonObject json, boolean timedOut) {
        /** With the figures also as text for people. */
        public JsonObject readable() {
            JsonFields figures = json.fields("health");
            return json.with(
                            "task_max_waiting_in_queue",
                            Durations.format(
                                    Duration.ofMillis(figures.longValue("task_max_waiting_in_queue_millis", 0))))
                    .with(
                            "active_shards_percent",
                            String.format(
                                    Locale.ROOT, "%.1f%%", figures.doubleValue("active_shards_percent_as_number", 0)));
        }
    }

    public HealthChecks(ClusterService service, Names names, String clusterName) {
        this.service = service;
        this.names = names;
        this.clusterName = clusterName;
        service.register(AwaitEvents.class, (_, state) -> state);
    }

    /** Returns once the master has dealt with the changes that were waiting, and this node has their outcome. */
    public void awaitEvents(Duration timeout) {
        service.submit(new AwaitEvents(), timeout);
    }

    /** With {@code local} it needs no master, and does not count the master's pending tasks. */
    public Report check(
            IndexSelection selection,
            HealthConditions conditions,
            Level level,
            ChangeTimeouts timeouts,
            boolean local) {
        if (!local) {
            service.awaitMaster(timeouts.master());
        }
        ClusterState met = service.await(
                state -> {
                    List<String> indices = select(state, selection);
                    return indices != null
                            && conditions.areMetBy(
                                    ClusterHealth.of(state, indices),
                                    state.nodes().size());
                },
                timeouts.acknowledge());
        ClusterState state = met == null ? service.state() : met;
        List<PendingChange> pending = local && !service.isMaster() ? List.of() : service.pendingTasks();
        return new Report(describe(state, select(state, selection), met == null, pending, level), met == null);
    }

    /** Null while an index that is named does not exist. */
    private @Nullable List<String> select(ClusterState state, IndexSelection selection) {
        if (selection.expressions().isEmpty() && selection.options().equals(IndexOptions.STRICT_ALL)) {
            return List.copyOf(state.indices().keySet());
        }
        try {

            return names.resolver(state, IndexAccess.MONITOR).resolve(selection).stream()
                    .map(ResolvedIndex::name)
                    .toList();
        } catch (LarchException failure) {
            if (failure.is(ErrorCode.INDEX_NOT_FOUND)) {
                return null;
            }
            throw failure;
        }
    }

    private JsonObject describe(
            ClusterState state,
            @Nullable List<String> selected,
            boolean timedOut,
            List<PendingChange> pending,
            Level level) {
        List<String> indices = selected == null ? List.of() : selected;
        ClusterHealth health = ClusterHealth.of(state, indices);
        JsonObject.Builder json = JsonObject.builder()
                .put("cluster_name", clusterName)
                .put(
                        "status",
                        Scalars.nameOf(
                                selected == null || service.masterId() == null ? HealthStatus.RED : health.status()))
                .put("timed_out", timedOut)
                .put("number_of_nodes", state.nodes().size())
                .put("number_of_data_nodes", state.dataNodes().size())
                .put("active_primary_shards", health.activePrimaries())
                .putAll(counts(health))
                .put("delayed_unassigned_shards", health.delayed())
                .put("number_of_pending_tasks", pending.size())
                .put("number_of_in_flight_fetch", 0)
                .put(
                        "task_max_waiting_in_queue_millis",
                        pending.stream()
                                .mapToLong(task -> task.timeInQueue().toMillis())
                                .max()
                                .orElse(0))
                .put("active_shards_percent_as_number", health.activePercent());
        if (level != Level.CLUSTER) {
            JsonObject.Builder byIndex = JsonObject.builder();
            indices.stream()
                    .filter(name -> names.guard().permits(name, IndexAccess.MONITOR))
                    .forEach(name -> byIndex.put(name, describeIndex(state, state.requireIndex(name), level)));
            json.put("indices", byIndex.build());
        }
        return json.build();
    }

    private static JsonObject describeIndex(ClusterState state, IndexMetadata index, Level level) {
        ClusterHealth health = ClusterHealth.ofIndex(state, index.name());
        JsonObject.Builder json = JsonObject.builder()
                .put("status", Scalars.nameOf(health.status()))
                .put("number_of_shards", index.numberOfShards())
                .put("number_of_replicas", index.numberOfReplicas())
                .put("active_primary_shards", health.activePrimaries())
                .putAll(counts(health));
        if (level == Level.SHARDS) {
            JsonObject.Builder shards = JsonObject.builder();
            for (ShardRouting shard : state.routingOf(index.name()).shards()) {
                ClusterHealth ofShard = ClusterHealth.of(state, shard);
                shards.put(
                        String.valueOf(shard.number()),
                        JsonObject.builder()
                                .put("status", Scalars.nameOf(ofShard.status()))
                                .put("primary_active", ofShard.activePrimaries() > 0)
                                .putAll(counts(ofShard))
                                .build());
            }
            json.put("shards", shards.build());
        }
        return json.build();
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

    private record AwaitEvents() {}
}
