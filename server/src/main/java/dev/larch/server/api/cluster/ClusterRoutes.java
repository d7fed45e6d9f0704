package dev.larch.server.api.cluster;

import dev.larch.cluster.placement.RerouteCommand;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.PendingChange;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.SectionCatalog;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.unit.Durations;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.admin.Allocations;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.persistent.PersistentTask;
import dev.larch.server.api.parameters.IndexParameters;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.parameters.ReplyParameters;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The endpoints that show the cluster state, and steer the placement of shards. */
public record ClusterRoutes(
        ClusterService service, String clusterName, Names names, Allocations allocations, SectionCatalog sections) {
    private static final Parameter<@Nullable Long> WAIT_FOR_METADATA_VERSION =
            Parameter.longValue("wait_for_metadata_version");
    private static final Parameter<Duration> WAIT_FOR_TIMEOUT =
            Parameter.duration("wait_for_timeout", Duration.ofMinutes(1));
    private static final Parameter<List<String>> METRIC = Parameter.list("metric");
    private static final Parameter<Boolean> DRY_RUN = Parameter.flag("dry_run", false);
    private static final Parameter<Boolean> EXPLAIN = Parameter.flag("explain", false);
    private static final Parameter<Boolean> RETRY_FAILED = Parameter.flag("retry_failed", false);
    private static final ParameterGroup<IndexSelection> ALL_INDICES =
            IndexParameters.selection(IndexOptions.LENIENT_ALL);
    private static final ParameterGroup<IndexSelection> NAMED_INDICES =
            IndexParameters.selection(IndexOptions.LENIENT_OPEN);

    public void register(Routes routes) {
        routes.endpoint(Operation.CLUSTER_STATE, Right.MONITOR, this::state)
                .get("/_cluster/state", "/_cluster/state/{metric}", "/_cluster/state/{metric}/{index}")
                .takes(
                        NAMED_INDICES,
                        StateParameters.LOCAL,
                        StateParameters.MASTER_TIMEOUT,
                        ReplyParameters.FLAT_SETTINGS,
                        WAIT_FOR_METADATA_VERSION,
                        WAIT_FOR_TIMEOUT);
        routes.endpoint(Operation.PENDING_TASKS, Right.MONITOR, this::pendingTasks)
                .get("/_cluster/pending_tasks")
                .takes(
                        StateParameters.LOCAL,
                        StateParameters.MASTER_TIMEOUT.inert(
                                "The request always waits up to 30 seconds for a master."));
        routes.endpoint(Operation.REROUTE, Right.ADMIN, this::reroute)
                .post("/_cluster/reroute")
                .takes(StateParameters.TIMEOUTS, DRY_RUN, EXPLAIN, RETRY_FAILED, METRIC, ReplyParameters.FLAT_SETTINGS)
                .body(BodyRule.OPTIONAL);

        // No setting can add a remote cluster, so the list is always empty.
        routes.endpoint(Operation.REMOTE_CLUSTERS, Right.MONITOR, _ -> Reply.ok(JsonObject.EMPTY))
                .get("/_remote/info");
    }

    private Reply state(Request request) {

        boolean local = request.get(StateParameters.LOCAL);
        if (!local) {
            service.awaitMaster(request.get(StateParameters.MASTER_TIMEOUT));
        }
        JsonObject.Builder reply = JsonObject.builder();
        Long version = request.get(WAIT_FOR_METADATA_VERSION);
        if (version != null) {
            Duration timeout = request.get(WAIT_FOR_TIMEOUT);
            reply.put("wait_for_timed_out", service.await(state -> state.version() >= version, timeout) == null);
        }
        List<String> named = request.get(PathParameters.INDICES);
        IndexSelection selection = request.get(named.isEmpty() || named.contains("_all") ? ALL_INDICES : NAMED_INDICES);
        JsonObject view =
                view(request, service.state(), selection, local).toJson(StateView.metrics(request.get(METRIC)));
        return Reply.ok(reply.put("cluster_name", clusterName).putAll(view).build());
    }

    private StateView view(Request request, ClusterState state, IndexSelection selection, boolean local) {
        List<IndexMetadata> shown = names.resolver(state, IndexAccess.MONITOR).resolve(selection).stream()
                .map(ResolvedIndex::metadata)
                .toList();

        boolean asksMaster = service.isMaster() || !local;
        return new StateView(
                PersistentTask.concealing(state, names.guard()::mayInspectTaskOf),
                sections,
                service.masterId(),
                asksMaster ? service.voters() : Set.of(),
                shown,
                request.get(ReplyParameters.FLAT_SETTINGS));
    }

    private Reply pendingTasks(Request request) {

        List<PendingChange> pending =
                request.get(StateParameters.LOCAL) && !service.isMaster() ? List.of() : service.pendingTasks();
        return Reply.ok(JsonObject.of(
                "tasks",
                pending.stream()
                        .map(task -> JsonObject.builder()
                                .put("insert_order", task.insertOrder())
                                .put("priority", Priority.NORMAL.name())
                                .put("source", task.source())
                                .put("executing", task.executing())
                                .put("time_in_queue_millis", task.timeInQueue().toMillis())
                                .put("time_in_queue", Durations.format(task.timeInQueue()))
                                .build())
                        .toList()));
    }

    private Reply reroute(Request request) {
        JsonFields fields = request.json().fields("cluster_reroute");
        List<RerouteCommand> commands =
                fields.list("commands").stream().map(RerouteCommand::parse).toList();
        boolean dryRun = fields.bool("dry_run", request.get(DRY_RUN));
        fields.finish();
        boolean explain = request.get(EXPLAIN);
        Allocations.Rerouted result = allocations.reroute(
                commands, request.get(RETRY_FAILED), explain, dryRun, request.get(StateParameters.TIMEOUTS));
        Set<StateView.Metric> metrics = request.has(METRIC)
                ? StateView.metrics(request.get(METRIC))
                : EnumSet.complementOf(EnumSet.of(StateView.Metric.METADATA));
        return Reply.ok(JsonObject.builder()
                .put("acknowledged", result.acknowledged())
                .put(
                        "state",
                        view(request, result.state(), new IndexSelection(List.of(), IndexOptions.LENIENT_ALL), false)
                                .toJson(metrics))
                .putIfPresent("explanations", explain ? result.explanations() : null)
                .build());
    }
}
