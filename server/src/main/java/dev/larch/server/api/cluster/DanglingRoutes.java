package dev.larch.server.api.cluster;

import dev.larch.cluster.state.ClusterState;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.JsonObject;
import dev.larch.common.time.DateFormatter;
import dev.larch.node.dangling.DanglingIndices;
import dev.larch.server.api.parameters.ReplyParameters;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The endpoints under {@code /_dangling}. */
public record DanglingRoutes(DanglingIndices dangling, String clusterName) {
    private static final Parameter<@Nullable String> UUID = Parameter.text("uuid");
    private static final Parameter<Boolean> ACCEPT_DATA_LOSS = Parameter.flag("accept_data_loss", false);

    private static final int ACCEPTED = 202;

    public void register(Routes routes) {
        routes.endpoint(Operation.LIST_DANGLING, Right.ADMIN, this::list).get("/_dangling");
        routes.endpoint(Operation.IMPORT_DANGLING, Right.ADMIN, this::importIndex)
                .post("/_dangling/{uuid}")
                .takes(StateParameters.TIMEOUTS, ACCEPT_DATA_LOSS);
        routes.endpoint(Operation.DELETE_DANGLING, Right.ADMIN, this::delete)
                .delete("/_dangling/{uuid}")
                .takes(StateParameters.TIMEOUTS, ACCEPT_DATA_LOSS);
    }

    private Reply list(Request request) {
        boolean human = request.get(ReplyParameters.HUMAN);
        DanglingIndices.Listing listing = dangling.list();
        List<JsonObject> failures =
                listing.failures().stream().map(ErrorJson::describe).toList();
        JsonObject nodes = JsonObject.builder()
                .put("total", listing.nodes())
                .put("successful", listing.nodes() - failures.size())
                .put("failed", failures.size())
                .putIfPresent("failures", failures.isEmpty() ? null : failures)
                .build();
        List<JsonObject> entries =
                listing.entries().stream().map(entry -> describe(entry, human)).toList();
        return Reply.ok(
                JsonObject.of("_nodes", nodes).with("cluster_name", clusterName).with("dangling_indices", entries));
    }

    private static JsonObject describe(DanglingIndices.Entry entry, boolean human) {
        return JsonObject.builder()
                .put("index_name", Objects.requireNonNullElse(entry.name(), ClusterState.UNKNOWN_UUID))
                .put("index_uuid", entry.uuid())
                .putIfPresent("creation_date", human ? DateFormatter.DEFAULT.format(entry.creationMillis()) : null)
                .put("creation_date_millis", entry.creationMillis())
                .put("node_ids", entry.nodeIds())
                .build();
    }

    private Reply importIndex(Request request) {
        boolean acknowledged = dangling.importIndex(
                request.required(UUID), request.get(ACCEPT_DATA_LOSS), request.get(StateParameters.TIMEOUTS));
        return Reply.acknowledged(acknowledged).withStatus(ACCEPTED);
    }

    private Reply delete(Request request) {
        boolean acknowledged = dangling.delete(
                request.required(UUID), request.get(ACCEPT_DATA_LOSS), request.get(StateParameters.TIMEOUTS));
        return Reply.acknowledged(acknowledged).withStatus(ACCEPTED);
    }
}
