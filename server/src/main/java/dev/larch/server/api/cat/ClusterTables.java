package dev.larch.server.api.cat;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.PendingChange;
import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Versions;
import dev.larch.node.persistent.api.Tasks;
import dev.larch.node.repository.SnapshotInfo;
import dev.larch.node.snapshots.Snapshots;
import dev.larch.node.tasks.TaskFilter;
import dev.larch.node.tasks.TaskId;
import dev.larch.node.tasks.TaskInfo;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.time.Clock;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The tables about the cluster as a whole: its health, master, tasks and snapshots. */
final class ClusterTables {
    private final ClusterService service;
    private final Clock clock;
    private final String clusterName;
    private final Tasks tasks;
    private final Snapshots snapshots;

    ClusterTables(ClusterService service, Clock clock, String clusterName, Tasks tasks, Snapshots snapshots) {
        this.service = service;
        this.clock = clock;
        this.clusterName = clusterName;
        this.tasks = tasks;
        this.snapshots = snapshots;
    }

    private record HealthRow(ClusterState state, ClusterHealth health, List<PendingChange> pending) {}

    Reply health(Request request) {
        return CatTable.<HealthRow>stamped(clock.millis(), request.get(CatParameters.TIMESTAMP))
                .column("cluster cl", "cluster name", _ -> clusterName)
                .column("status st", "green, yellow or red", row -> Scalars.nameOf(row.health.status()))
                .column(
                        "node.total nt nodeTotal",
                        "nodes",
                        row -> row.state.nodes().size())
                .column(
                        "node.data nd nodeData",
                        "nodes that hold data",
                        row -> row.state.dataNodes().size())
                .column("shards sh shards.total shardsTotal", "active copies", row -> row.health.active())
                .column("pri p shards.primary shardsPrimary", "active primaries", row -> row.health.activePrimaries())
                .column("relo r shards.relocating shardsRelocating", "moving copies", row -> row.health.relocating())
                .column(
                        "init i shards.initializing shardsInitializing",
                        "copies being filled",
                        row -> row.health.initializing())
                .column(
                        "unassign u shards.unassigned shardsUnassigned",
                        "copies without a node",
                        row -> row.health.unassigned())
                .column("pending_tasks pt pendingTasks", "changes waiting on the master", row -> row.pending.size())
                .column(
                        "max_task_wait_time mtwt maxTaskWaitTime",
                        "longest wait among them",
                        ClusterTables::longestWait)
                .column(
                        "active_shards_percent asp activeShardsPercent",
                        "share of copies that are active",
                        row -> Cells.decimal("%.1f%%", row.health.activePercent()))
                .reply(request, () -> {
                    List<PendingChange> pending = service.pendingTasks();
                    ClusterState state = service.state();
                    return List.of(new HealthRow(state, ClusterHealth.of(state), pending));
                });
    }

    private static Object longestWait(HealthRow row) {
        return IndexTables.orDash(row.pending.stream()
                .map(change -> change.timeInQueue().truncatedTo(ChronoUnit.MILLIS))
                .max(Comparator.naturalOrder())
                .orElse(null));
    }

    Reply master(Request request) {
        return new CatTable<ClusterNode>()
                .column("id", "node id", ClusterNode::id)
                .column("host h", "host", ClusterNode::host)
                .column("ip", "address", ClusterNode::host)
                .column("node n", "node name", ClusterNode::name)
                .reply(request, () -> {
                    String master = request.get(StateParameters.LOCAL)
                            ? service.masterId()
                            : service.awaitMaster(request.get(StateParameters.MASTER_TIMEOUT));
                    return service.state().nodes().values().stream()
                            .filter(candidate -> candidate.id().equals(master))
                            .toList();
                });
    }

    Reply pendingTasks(Request request) {
        return new CatTable<PendingChange>()
                .column("insertOrder o", "place in the queue", PendingChange::insertOrder)
                .column("timeInQueue t", "time waited", PendingChange::timeInQueue)
                .column("priority p", "always NORMAL: changes run in order", _ -> "NORMAL")
                .column("source s", "what is to change", PendingChange::source)
                .reply(request, service::pendingTasks);
    }

    Reply tasks(Request request) {
        boolean detailed = request.get(CatParameters.DETAILED);
        String parent = request.get(
                request.has(CatParameters.PARENT_TASK_ID) ? CatParameters.PARENT_TASK_ID : CatParameters.PARENT_TASK);
        TaskFilter filter = new TaskFilter(
                null, request.get(CatParameters.ACTIONS), parent.isEmpty() ? null : TaskId.parse(parent), null);
        List<String> nodes =
                request.get(request.has(CatParameters.NODES) ? CatParameters.NODES : CatParameters.NODE_ID);
        return new CatTable<TaskInfo>()
                .optional(
                        "id",
                        "number of the task on its node",
                        task -> task.id().number())
                .column("action ac", "what it does", TaskInfo::action)
                .column("task_id ti", "task id", task -> task.id().toString())
                .column("parent_task_id pti", "task that started it", task -> IndexTables.orDash(task.parent()))
                .column("type ty", "how it was started", TaskInfo::type)
                .column("start_time start", "start in milliseconds since 1970", TaskInfo::startMillis)
                .column(
                        "timestamp ts hms hhmmss",
                        "start as a time of day",
                        task -> Cells.clockTime(task.startMillis()))
                .optional("running_time_ns", "nanoseconds since then", TaskInfo::runningNanos)
                .column("running_time time", "time since then", task -> Duration.ofNanos(task.runningNanos()))
                .optional("node_id ni", "node id", TaskInfo::runsOn)
                .column("ip i", "address of the node", ofNode(ClusterNode::host))
                .optional("port po", "port of the node", ofNode(NodeRow::port))
                .column("node n", "node name", ofNode(ClusterNode::name))
                .optional("version v", "version of the API", _ -> Versions.API)
                .optional("x_opaque_id x", "X-Opaque-Id of the request", task -> IndexTables.orDash(task.opaqueId()))
                .column(detailed, "description desc", "what it works on", TaskInfo::description)
                .reply(
                        request,
                        () -> tasks.list(filter, nodes, detailed, null).tasks().stream()
                                .sorted(Comparator.comparingLong(TaskInfo::startMillis))
                                .toList());
    }

    private Function<TaskInfo, @Nullable Object> ofNode(Function<ClusterNode, String> property) {
        return task -> {
            ClusterNode found = service.state().nodes().get(task.runsOn());
            return found == null ? "-" : property.apply(found);
        };
    }

    Reply repositories(Request request) {
        return new CatTable<Map.Entry<String, JsonObject>>()
                .column("id repoId", "repository name", Map.Entry::getKey)
                .column(
                        "type t",
                        "kind of repository",
                        repository -> repository.getValue().fields("repository").string("type", ""))
                .reply(
                        request,
                        () -> List.copyOf(new TreeMap<>(snapshots.repositories().find(List.of())).entrySet()));
    }

    Reply snapshots(Request request) {
        long now = clock.millis();
        return new CatTable<SnapshotInfo>()
                .column("id snapshot", "snapshot name", SnapshotInfo::name)
                .column("status s", "state", snapshot -> snapshot.state().name())
                .column(
                        "start_epoch ste startEpoch",
                        "start in seconds since 1970",
                        snapshot -> snapshot.startMillis() / 1000)
                .column(
                        "start_time sti startTime",
                        "start as a time of day",
                        snapshot -> Cells.clockTime(snapshot.startMillis()))
                .column("end_epoch ete endEpoch", "end in seconds since 1970", snapshot -> snapshot.endMillis() / 1000)
                .column(
                        "end_time eti endTime",
                        "end as a time of day",
                        snapshot -> Cells.clockTime(snapshot.endMillis()))
                .column(
                        "duration dur",
                        "time taken",
                        snapshot -> Duration.ofMillis(
                                (snapshot.endMillis() > 0 ? snapshot.endMillis() : now) - snapshot.startMillis()))
                .column("indices i", "indices", snapshot -> snapshot.indices().size())
                .column("successful_shards ss", "shards saved", SnapshotInfo::successfulShards)
                .column(
                        "failed_shards fs",
                        "shards that failed",
                        snapshot -> snapshot.failures().size())
                .column("total_shards ts", "all shards", SnapshotInfo::totalShards)
                .optional("reason r", "why it failed", SnapshotInfo::reason)
                .reply(request, () -> listSnapshots(request));
    }

    private List<SnapshotInfo> listSnapshots(Request request) {
        String repository = request.required(CatParameters.REPOSITORY);
        return snapshots
                .listing()
                .list(
                        repository,
                        List.of("_all"),
                        request.get(CatParameters.IGNORE_UNAVAILABLE),
                        request.get(StateParameters.MASTER_TIMEOUT));
    }
}
