package dev.larch.server.api.cluster;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.node.admin.HealthChecks;
import dev.larch.node.admin.HealthConditions;
import dev.larch.node.admin.HealthReport;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.server.api.parameters.IndexParameters;
import dev.larch.server.api.parameters.ReplyParameters;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import org.jspecify.annotations.Nullable;

/** {@code _cluster/health}. */
public record HealthRoutes(HealthChecks checks, String clusterName) {
    private static final Parameter<HealthStatus> WAIT_FOR_STATUS =
            Parameter.choice("wait_for_status", HealthStatus.RED);
    private static final Parameter<@Nullable String> WAIT_FOR_NODES = Parameter.text("wait_for_nodes");
    private static final Parameter<Boolean> WAIT_FOR_NO_RELOCATING_SHARDS =
            Parameter.flag("wait_for_no_relocating_shards", false);
    private static final Parameter<Boolean> WAIT_FOR_NO_INITIALIZING_SHARDS =
            Parameter.flag("wait_for_no_initializing_shards", false);
    private static final Parameter<HealthChecks.Level> LEVEL = Parameter.choice("level", HealthChecks.Level.CLUSTER);
    private static final Parameter<@Nullable Priority> WAIT_FOR_EVENTS =
            Parameter.choice("wait_for_events", Priority.class);
    private static final ParameterGroup<IndexSelection> SELECTION = IndexParameters.selection(IndexOptions.STRICT_ALL);

    public void register(Routes routes) {
        routes.endpoint(Operation.CLUSTER_HEALTH, Right.MONITOR, this::health)
                .get("/_cluster/health", "/_cluster/health/{index}")
                .takes(SELECTION, StateParameters.TIMEOUTS, StateParameters.LOCAL, LEVEL)
                .takes(StateParameters.ACTIVE_SHARDS, WAIT_FOR_STATUS, WAIT_FOR_NODES, WAIT_FOR_EVENTS)
                .takes(WAIT_FOR_NO_RELOCATING_SHARDS, WAIT_FOR_NO_INITIALIZING_SHARDS);
    }

    private Reply health(Request request) {
        ChangeTimeouts timeouts = request.get(StateParameters.TIMEOUTS);
        HealthConditions conditions = new HealthConditions(
                request.get(WAIT_FOR_STATUS),
                request.get(StateParameters.ACTIVE_SHARDS),
                HealthConditions.parseNodes(request.get(WAIT_FOR_NODES)),
                request.get(WAIT_FOR_NO_RELOCATING_SHARDS),
                request.get(WAIT_FOR_NO_INITIALIZING_SHARDS));
        if (request.get(WAIT_FOR_EVENTS) != null) {

            checks.awaitEvents(timeouts.acknowledge());
        }
        HealthReport report = checks.check(
                request.get(SELECTION), conditions, request.get(LEVEL), timeouts, request.get(StateParameters.LOCAL));
        return Reply.of(
                report.timedOut() ? 408 : 200,
                HealthReplies.describe(clusterName, report, request.get(LEVEL), request.get(ReplyParameters.HUMAN)));
    }
}
