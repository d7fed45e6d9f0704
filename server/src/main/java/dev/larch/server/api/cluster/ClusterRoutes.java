package dev.larch.server.api.cluster;

import dev.larch.cluster.placement.RerouteCommand;
import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.PendingChange;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.SectionCatalog;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.common.unit.Durations;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.admin.Allocations;
import dev.larch.node.admin.ClusterAdmin;
import dev.larch.node.admin.HealthChecks;
import dev.larch.node.admin.HealthConditions;
import dev.larch.node.admin.StateView;
import dev.larch.node.core.NodeCore;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.persistent.PersistentTask;
import dev.larch.server.api.indices.IndexParams;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The endpoints under {@code /_cluster} that show and steer the cluster. */
public record ClusterRoutes(NodeCore core, Indices indices, ClusterAdmin admin, SectionCatalog sections) {
    public void register(Routes routes) {
        routes.endpoint(Operation.CLUSTER_HEALTH, Right.MONITOR, this::health)
                .get("/_cluster/health", "/_cluster/health/{index}")
                .params(IndexParams.TIMEOUTS)
                .params(IndexParams.NAMES)
                .params(
                        "level",
                        "local",
                        IndexParams.ACTIVE_SHARDS,
                        "wait_for_nodes",
                        "wait_for_events",
                        "wait_for_status",
                        "wait_for_no_relocating_shards",
                        "wait_for_no_initializing_shards");
        routes.endpoint(Operation.CLUSTER_STATE, Right.MONITOR, this::state)
                .get("/_cluster/state", "/_cluster/state/{metric}", "/_cluster/state/{metric}/{index}")
                .params(IndexParams.NAMES)
                .params(IndexParams.STATE_READ)
                .params(IndexParams.FLAT_SETTINGS, "wait_for_metadata_version", "wait_for_timeout");
        routes.endpoint(Operation.PENDING_TASKS, Right.MONITOR, this::pendingTasks)
                .get("/_cluster/pending_tasks")
                .params(IndexParams.STATE_READ);
        routes.endpoint(Operation.GET_CLUSTER_SETTINGS, Right.MONITOR, this::getSettings)
                .get("/_cluster/settings")
                .params(IndexParams.TIMEOUTS)
                .params(IndexParams.FLAT_SETTINGS, "include_defaults", "local");
        routes.endpoint(Operation.UPDATE_CLUSTER_SETTINGS, Right.ADMIN, this::putSettings)
                .put("/_cluster/settings")
                .params(IndexParams.TIMEOUTS)
                .params(IndexParams.FLAT_SETTINGS)
                .body(BodyRule.REQUIRED);
        routes.endpoint(Operation.REROUTE, Right.ADMIN, this::reroute)
                .post("/_cluster/reroute")
                .params(IndexParams.TIMEOUTS)
                .params("dry_run", "explain", "retry_failed", "metric", IndexParams.FLAT_SETTINGS)
                .body(BodyRule.OPTIONAL);
        routes.endpoint(Operation.EXPLAIN_ALLOCATION, Right.MONITOR, this::explain)
                .getOrPost("/_cluster/allocation/explain")
                .params("include_yes_decisions", "include_disk_info")
                .body(BodyRule.OPTIONAL);
        routes.endpoint(Operation.EXCLUDE_VOTERS, Right.ADMIN, this::excludeVoters)
                .post("/_cluster/voting_config_exclusions", "/_cluster/voting_config_exclusions/{node_name}")
                .params("node_ids", "node_names", "timeout");
        routes.endpoint(Operation.CLEAR_VOTER_EXCLUSIONS, Right.ADMIN, this::clearVoterExclusions)
                .delete("/_cluster/voting_config_exclusions")
                .params("wait_for_removal");
        new DanglingRoutes(admin.dangling(), core.cluster().name()).register(routes);
        // No setting can add a remote cluster, so the list is always empty.
        routes.endpoint(Operation.REMOTE_CLUSTERS, Right.MONITOR, _ -> Reply.ok(JsonObject.EMPTY))
                .get("/_remote/info");
    }

    private Reply health(Request request) {
        ChangeTimeouts timeouts = IndexParams.timeouts(request);
        HealthConditions conditions = new HealthConditions(
                request.choice("wait_for_status", HealthStatus.RED),
                IndexParams.activeShards(request),
                HealthConditions.parseNodes(request.param("wait_for_nodes")),
                request.bool("wait_for_no_relocating_shards", false),
                request.bool("wait_for_no_initializing_shards", false));
        if (request.has("wait_for_events")) {
            request.choice("wait_for_events", Priority.NORMAL);
            admin.health().awaitEvents(timeouts.acknowledge());
        }
        HealthChecks.Report report = admin.health()
                .check(
                        IndexParams.selection(request, IndexOptions.STRICT_ALL),
                        conditions,
                        request.choice("level", HealthChecks.Level.CLUSTER),
                        timeouts,
                        request.bool("local", false));
        return Reply.of(
                report.timedOut() ? 408 : 200, request.bool("human", false) ? report.readable() : report.json());
    }

    private Reply state(Request request) {
        ClusterService service = core.cluster().service();
        if (!request.bool("local", false)) {
            service.awaitMaster(IndexParams.timeouts(request).master());
        }
        JsonObject.Builder reply = JsonObject.builder();
        Long version = request.longValue("wait_for_metadata_version");
        if (version != null) {
            Duration timeout = request.duration("wait_for_timeout", Duration.ofMinutes(1));
            reply.put("wait_for_timed_out", service.await(state -> state.version() >= version, timeout) == null);
        }
        IndexOptions defaults =
                request.list("index").isEmpty() || request.list("index").contains("_all")
                        ? IndexOptions.LENIENT_ALL
                        : IndexOptions.LENIENT_OPEN;
        JsonObject view = view(request, service.state(), IndexParams.selection(request, defaults))
                .toJson(StateView.metrics(request.list("metric")));
        return Reply.ok(
                reply.put("cluster_name", core.cluster().name()).putAll(view).build());
    }

    private StateView view(Request request, ClusterState state, IndexSelection selection) {
        List<IndexMetadata> shown = indices.resolver(state, IndexAccess.MONITOR).resolve(selection).stream()
                .map(ResolvedIndex::metadata)
                .toList();
        ClusterService service = core.cluster().service();
        boolean asksMaster = service.isMaster() || !request.bool("local", false);
        return new StateView(
                PersistentTask.concealing(state, indices.guard()::mayInspectTaskOf),
                sections,
                service.masterId(),
                asksMaster ? service.voters() : Set.of(),
                shown,
                IndexParams.flatSettings(request));
    }

    private Reply pendingTasks(Request request) {
        ClusterService service = core.cluster().service();
        List<PendingChange> pending =
                request.bool("local", false) && !service.isMaster() ? List.of() : service.pendingTasks();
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

    private Reply getSettings(Request request) {
        ClusterState state = core.state();
        JsonObject reply = describe(request, state.persistentSettings(), state.transientSettings());
        boolean defaults = request.bool("include_defaults", false);
        return Reply.ok(
                defaults
                        ? reply.with("defaults", admin.settings().defaults().toJson(IndexParams.flatSettings(request)))
                        : reply);
    }

    private Reply putSettings(Request request) {
        JsonFields fields = request.json().fields("cluster_update_settings_request");
        Settings persistent = Settings.from(fields.objectOrEmpty("persistent"));
        Settings temporary = Settings.from(fields.objectOrEmpty("transient"));
        fields.finish();
        boolean acknowledged = admin.settings().update(persistent, temporary, IndexParams.timeouts(request));
        JsonObject applied = describe(request, persistent.filter(persistent::has), temporary.filter(temporary::has));
        return Reply.ok(JsonObject.builder()
                .put("acknowledged", acknowledged)
                .putAll(applied)
                .build());
    }

    private JsonObject describe(Request request, Settings persistent, Settings temporary) {
        boolean flat = IndexParams.flatSettings(request);
        return JsonObject.of(
                        "persistent", core.catalog().withoutSecrets(persistent).toJson(flat))
                .with("transient", core.catalog().withoutSecrets(temporary).toJson(flat));
    }

    private Reply reroute(Request request) {
        JsonFields fields = request.json().fields("cluster_reroute");
        List<RerouteCommand> commands =
                fields.list("commands").stream().map(RerouteCommand::parse).toList();
        boolean dryRun = fields.bool("dry_run", request.bool("dry_run", false));
        fields.finish();
        boolean explain = request.bool("explain", false);
        Allocations.Rerouted result = admin.allocations()
                .reroute(commands, request.bool("retry_failed", false), explain, dryRun, IndexParams.timeouts(request));
        Set<StateView.Metric> metrics = request.has("metric")
                ? StateView.metrics(request.list("metric"))
                : EnumSet.complementOf(EnumSet.of(StateView.Metric.METADATA));
        return Reply.ok(JsonObject.builder()
                .put("acknowledged", result.acknowledged())
                .put(
                        "state",
                        view(request, result.state(), new IndexSelection(List.of(), IndexOptions.LENIENT_ALL))
                                .toJson(metrics))
                .putIfPresent("explanations", explain ? result.explanations() : null)
                .build());
    }

    private Reply explain(Request request) {
        JsonObject explanation =
                admin.allocations().explain(request.json(), request.bool("include_yes_decisions", false));
        return Reply.ok(
                request.bool("include_disk_info", false)
                        ? explanation.with("cluster_info", admin.allocations().diskInfo())
                        : explanation);
    }

    private Reply excludeVoters(Request request) {
        List<String> given = Stream.of("node_name", "node_names", "node_ids")
                .filter(request::has)
                .toList();
        if (given.size() != 1) {
            throw LarchException.illegalArgument(
                    "Please set node identifiers correctly. One and only one of [node_name], [node_names] and [node_ids] has to be set");
        }
        admin.votingExclusions()
                .add(
                        request.list(given.getFirst()),
                        request.has("node_ids"),
                        IndexParams.timeouts(request).acknowledge());
        return Reply.status(200);
    }

    private Reply clearVoterExclusions(Request request) {
        admin.votingExclusions().clear(request.bool("wait_for_removal", true));
        return Reply.status(200);
    }

    /** The priorities that clients may name. The master runs changes in their order of arrival. */
    private enum Priority {
        IMMEDIATE,
        URGENT,
        HIGH,
        NORMAL,
        LOW,
        LANGUID
    }
}
