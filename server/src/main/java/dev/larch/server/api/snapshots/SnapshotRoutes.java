package dev.larch.server.api.snapshots;

import dev.larch.cluster.state.IndexKey;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.snapshots.RestoreRequest;
import dev.larch.node.snapshots.SnapshotCreation;
import dev.larch.node.snapshots.SnapshotListing;
import dev.larch.node.snapshots.Snapshots;
import dev.larch.node.snapshots.repository.RepositoryFolder;
import dev.larch.node.snapshots.repository.SnapshotInfo;
import dev.larch.server.api.indices.IndexParams;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Endpoint;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;

/** Repositories, snapshots and restores. */
public record SnapshotRoutes(Indices indices, Snapshots snapshots) {
    private static final String REPOSITORY = "/_snapshot/{repository}";
    private static final String SNAPSHOT = REPOSITORY + "/{snapshot}";
    private static final String WAIT = "wait_for_completion";

    public void register(Routes routes) {
        endpoint(routes, Operation.PUT_REPOSITORY, this::putRepository)
                .putOrPost(REPOSITORY)
                .params("verify", "timeout")
                .body(BodyRule.REQUIRED);
        endpoint(
                        routes,
                        Operation.GET_REPOSITORY,
                        request -> Reply.ok(Json.of(snapshots.repositories().find(request.list("repository")))))
                .get("/_snapshot", REPOSITORY)
                .params("local");
        endpoint(
                        routes,
                        Operation.DELETE_REPOSITORY,
                        request -> Reply.acknowledged(snapshots
                                .repositories()
                                .delete(request.required("repository"), IndexParams.timeouts(request))))
                .delete(REPOSITORY)
                .params("timeout");
        endpoint(routes, Operation.VERIFY_REPOSITORY, this::verify)
                .post(REPOSITORY + "/_verify")
                .params("timeout");
        endpoint(routes, Operation.CLEAN_UP_REPOSITORY, this::cleanUp)
                .post(REPOSITORY + "/_cleanup")
                .params("timeout");
        endpoint(routes, Operation.CREATE_SNAPSHOT, this::create)
                .putOrPost(SNAPSHOT)
                .params(WAIT)
                .body(BodyRule.OPTIONAL);
        endpoint(routes, Operation.CLONE_SNAPSHOT, this::cloneSnapshot)
                .put(SNAPSHOT + "/_clone/{target}")
                .body(BodyRule.REQUIRED);
        endpoint(routes, Operation.GET_SNAPSHOT, this::get).get(SNAPSHOT).params("ignore_unavailable", "verbose");
        endpoint(routes, Operation.SNAPSHOT_STATUS, this::status)
                .get("/_snapshot/_status", REPOSITORY + "/_status", SNAPSHOT + "/_status")
                .params("ignore_unavailable");
        endpoint(routes, Operation.DELETE_SNAPSHOT, this::delete).delete(SNAPSHOT);
        endpoint(routes, Operation.RESTORE_SNAPSHOT, this::restore)
                .post(SNAPSHOT + "/_restore")
                .params(WAIT)
                .body(BodyRule.OPTIONAL);
    }

    private static Endpoint endpoint(Routes routes, Operation operation, Function<Request, Reply> handler) {
        return routes.endpoint(operation, Right.ADMIN, handler).params("master_timeout");
    }

    private static Duration masterTimeout(Request request) {
        return IndexParams.timeouts(request).master();
    }

    private Reply putRepository(Request request) {
        JsonFields fields = request.json().fields("repository");
        String type = fields.string("type");
        Settings settings = Settings.from(fields.objectOrEmpty("settings"));
        boolean verify = fields.bool("verify", request.bool("verify", true));
        fields.finish();
        if (type == null) {
            throw LarchException.validation("type is missing");
        }
        return Reply.acknowledged(snapshots
                .repositories()
                .put(
                        request.required("repository"),
                        type,
                        settings.filter(settings::has),
                        verify,
                        IndexParams.timeouts(request)));
    }

    private Reply verify(Request request) {
        JsonObject.Builder nodes = JsonObject.builder();
        snapshots
                .repositories()
                .verify(request.required("repository"), IndexParams.timeouts(request))
                .forEach(node -> nodes.put(node.id(), JsonObject.of("name", node.name())));
        return Reply.ok(JsonObject.of("nodes", nodes.build()));
    }

    private Reply cleanUp(Request request) {
        RepositoryFolder.Swept swept =
                snapshots.deletion().delete(request.required("repository"), List.of(), masterTimeout(request));
        return Reply.ok(JsonObject.of(
                "results", JsonObject.of("deleted_bytes", swept.bytes()).with("deleted_blobs", swept.blobs())));
    }

    /** The indices and the wildcard options are in the body here. */
    private static IndexSelection selection(JsonFields fields, IndexOptions defaults) {
        List<String> expressions = Scalars.splitCommas(String.join(",", fields.strings("indices")));
        return new IndexSelection(
                expressions,
                defaults.with(key -> fields.get(key) == null ? null : String.join(",", fields.strings(key))));
    }

    private Reply create(Request request) {
        JsonFields fields = request.json().fields("snapshot");
        SnapshotCreation.CreateSnapshot create = new SnapshotCreation.CreateSnapshot(
                request.required("repository"),
                indices.resolveName(request.required("snapshot")),
                selection(
                        fields,
                        IndexOptions.STRICT_EXPAND_OPEN.expanding(
                                IndexOptions.Expand.OPEN, IndexOptions.Expand.HIDDEN)),
                fields.bool("include_global_state", true),
                fields.bool("partial", false),
                fields.object("metadata"),
                request.bool(WAIT, false));
        fields.finish();
        request.describe(() -> "snapshot [" + create.repository() + ":" + create.name() + "]");
        SnapshotInfo info = snapshots.creation().submit(create, masterTimeout(request));
        return Reply.ok(
                create.waits()
                        ? JsonObject.of("snapshot", SnapshotReplies.info(info, true))
                        : JsonObject.of("accepted", true));
    }

    private Reply cloneSnapshot(Request request) {
        JsonFields fields = request.json().fields("clone");
        IndexSelection selection = selection(fields, IndexOptions.STRICT_EXPAND_OPEN);
        fields.finish();
        if (selection.expressions().isEmpty()) {
            throw LarchException.validation("indices patterns are empty");
        }
        snapshots
                .creation()
                .submit(
                        new SnapshotCreation.CloneSnapshot(
                                request.required("repository"),
                                request.required("snapshot"),
                                request.required("target"),
                                selection),
                        masterTimeout(request));
        return Reply.acknowledged();
    }

    private Reply get(Request request) {
        boolean verbose = request.bool("verbose", true);
        List<SnapshotInfo> found = snapshots
                .listing()
                .list(
                        request.required("repository"),
                        request.list("snapshot"),
                        request.bool("ignore_unavailable", false),
                        masterTimeout(request));
        return Reply.ok(JsonObject.of(
                "snapshots",
                found.stream().map(info -> SnapshotReplies.info(info, verbose)).toList()));
    }

    private Reply status(Request request) {
        List<String> patterns = request.list("snapshot").equals(List.of("_all")) ? List.of() : request.list("snapshot");
        List<SnapshotListing.SnapshotStatus> found = snapshots
                .listing()
                .status(
                        request.param("repository"),
                        patterns,
                        request.bool("ignore_unavailable", false),
                        masterTimeout(request));
        return Reply.ok(out -> {
            out.beginObject().beginArray("snapshots");
            found.forEach(status -> SnapshotReplies.writeStatus(out, status));
            out.endArray().endObject();
        });
    }

    private Reply delete(Request request) {
        snapshots.deletion().delete(request.required("repository"), request.list("snapshot"), masterTimeout(request));
        return Reply.acknowledged();
    }

    private Reply restore(Request request) {
        JsonFields fields = request.json().fields("restore");
        RestoreRequest restore = new RestoreRequest(
                request.required("repository"),
                request.required("snapshot"),
                selection(fields, IndexOptions.STRICT_EXPAND_OPEN),
                fields.string("rename_pattern"),
                fields.string("rename_replacement"),
                fields.bool("include_global_state", false),
                fields.bool("include_aliases", true),
                fields.bool("partial", false),
                Settings.from(fields.objectOrEmpty("index_settings")).prefixed("index."),
                Scalars.splitCommas(String.join(",", fields.strings("ignore_index_settings"))));
        fields.finish();
        request.describe(() -> "snapshot [" + restore.repository() + ":" + restore.snapshot() + "]");
        List<IndexKey> restored = snapshots.restores().start(restore, masterTimeout(request));
        if (!request.bool(WAIT, false)) {
            return Reply.ok(JsonObject.of("accepted", true));
        }
        return Reply.ok(JsonObject.of(
                "snapshot",
                JsonObject.of("snapshot", restore.snapshot())
                        .with("indices", restored.stream().map(IndexKey::name).toList())
                        .with("shards", snapshots.restores().await(restored))));
    }
}
