package dev.larch.server.api.snapshots;

import dev.larch.cluster.state.IndexKey;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.repository.Repository;
import dev.larch.node.repository.SnapshotInfo;
import dev.larch.node.snapshots.RestoreRequest;
import dev.larch.node.snapshots.SnapshotCreation;
import dev.larch.node.snapshots.SnapshotListing;
import dev.larch.node.snapshots.Snapshots;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.InertParameter;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Repositories, snapshots and restores. */
public record SnapshotRoutes(Names names, Snapshots snapshots) {
    private static final String REPOSITORY_PATH = "/_snapshot/{repository}";
    private static final String SNAPSHOT_PATH = REPOSITORY_PATH + "/{snapshot}";
    private static final Parameter<List<String>> REPOSITORIES = Parameter.list("repository");
    private static final Parameter<@Nullable String> REPOSITORY = Parameter.text("repository");
    private static final Parameter<Boolean> VERIFY = Parameter.flag("verify", true);
    private static final Parameter<@Nullable String> SNAPSHOT = Parameter.text("snapshot");
    private static final Parameter<Boolean> WAIT_FOR_COMPLETION = Parameter.flag("wait_for_completion", false);
    private static final Parameter<@Nullable String> TARGET = Parameter.text("target");
    private static final Parameter<Boolean> VERBOSE = Parameter.flag("verbose", true);
    private static final Parameter<List<String>> SNAPSHOTS = Parameter.list("snapshot");
    private static final Parameter<Boolean> IGNORE_UNAVAILABLE = Parameter.flag("ignore_unavailable", false);
    private static final InertParameter INERT_TIMEOUT = StateParameters.TIMEOUT.inert(
            "The reply waits for the work itself, and for no acknowledgement; `master_timeout` limits the wait for a master.");

    public void register(Routes routes) {
        routes.endpoint(Operation.PUT_REPOSITORY, Right.ADMIN, this::putRepository)
                .putOrPost(REPOSITORY_PATH)
                .takes(VERIFY, StateParameters.TIMEOUTS)
                .body(BodyRule.REQUIRED);
        routes.endpoint(
                        Operation.GET_REPOSITORY,
                        Right.ADMIN,
                        request -> Reply.ok(Json.of(snapshots.repositories().find(request.get(REPOSITORIES)))))
                .get("/_snapshot", REPOSITORY_PATH)
                .takes(StateParameters.LOCAL_READ);
        routes.endpoint(
                        Operation.DELETE_REPOSITORY,
                        Right.ADMIN,
                        request -> Reply.acknowledged(snapshots
                                .repositories()
                                .delete(request.required(REPOSITORY), request.get(StateParameters.TIMEOUTS))))
                .delete(REPOSITORY_PATH)
                .takes(StateParameters.TIMEOUTS);
        routes.endpoint(Operation.VERIFY_REPOSITORY, Right.ADMIN, this::verify)
                .post(REPOSITORY_PATH + "/_verify")
                .takes(StateParameters.MASTER_TIMEOUT, INERT_TIMEOUT);
        routes.endpoint(Operation.CLEAN_UP_REPOSITORY, Right.ADMIN, this::cleanUp)
                .post(REPOSITORY_PATH + "/_cleanup")
                .takes(StateParameters.MASTER_TIMEOUT, INERT_TIMEOUT);
        routes.endpoint(Operation.CREATE_SNAPSHOT, Right.ADMIN, this::create)
                .putOrPost(SNAPSHOT_PATH)
                .takes(StateParameters.MASTER_TIMEOUT, WAIT_FOR_COMPLETION)
                .body(BodyRule.OPTIONAL);
        routes.endpoint(Operation.CLONE_SNAPSHOT, Right.ADMIN, this::cloneSnapshot)
                .put(SNAPSHOT_PATH + "/_clone/{target}")
                .takes(StateParameters.MASTER_TIMEOUT)
                .body(BodyRule.REQUIRED);
        routes.endpoint(Operation.GET_SNAPSHOT, Right.ADMIN, this::get)
                .get(SNAPSHOT_PATH)
                .takes(StateParameters.MASTER_TIMEOUT, IGNORE_UNAVAILABLE, VERBOSE);
        routes.endpoint(Operation.SNAPSHOT_STATUS, Right.ADMIN, this::status)
                .get("/_snapshot/_status", REPOSITORY_PATH + "/_status", SNAPSHOT_PATH + "/_status")
                .takes(StateParameters.MASTER_TIMEOUT, IGNORE_UNAVAILABLE);
        routes.endpoint(Operation.DELETE_SNAPSHOT, Right.ADMIN, this::delete)
                .delete(SNAPSHOT_PATH)
                .takes(StateParameters.MASTER_TIMEOUT);
        routes.endpoint(Operation.RESTORE_SNAPSHOT, Right.ADMIN, this::restore)
                .post(SNAPSHOT_PATH + "/_restore")
                .takes(StateParameters.MASTER_TIMEOUT, WAIT_FOR_COMPLETION)
                .body(BodyRule.OPTIONAL);
    }

    /** For a request that waits for nothing but the master. */
    private static Duration masterTimeoutAlone(Request request) {
        Duration timeout = request.get(StateParameters.MASTER_TIMEOUT);
        request.check(INERT_TIMEOUT);
        return timeout;
    }

    private Reply putRepository(Request request) {
        JsonFields fields = request.json().fields("repository");
        String type = fields.string("type");
        Settings settings = Settings.from(fields.objectOrEmpty("settings"));
        boolean verify = fields.bool("verify", request.get(VERIFY));
        fields.finish();
        if (type == null) {
            throw LarchException.validation("type is missing");
        }
        return Reply.acknowledged(snapshots
                .repositories()
                .put(
                        request.required(REPOSITORY),
                        type,
                        settings.filter(settings::has),
                        verify,
                        request.get(StateParameters.TIMEOUTS)));
    }

    private Reply verify(Request request) {
        JsonObject.Builder nodes = JsonObject.builder();
        snapshots
                .repositories()
                .verify(request.required(REPOSITORY), masterTimeoutAlone(request))
                .forEach(node -> nodes.put(node.id(), JsonObject.of("name", node.name())));
        return Reply.ok(JsonObject.of("nodes", nodes.build()));
    }

    private Reply cleanUp(Request request) {
        Repository.Swept swept =
                snapshots.deletion().delete(request.required(REPOSITORY), List.of(), masterTimeoutAlone(request));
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
                request.required(REPOSITORY),
                names.resolveName(request.required(SNAPSHOT)),
                selection(
                        fields,
                        IndexOptions.STRICT_EXPAND_OPEN.expanding(
                                IndexOptions.Expand.OPEN, IndexOptions.Expand.HIDDEN)),
                fields.bool("include_global_state", true),
                fields.bool("partial", false),
                fields.object("metadata"),
                request.get(WAIT_FOR_COMPLETION));
        fields.finish();
        request.describe(() -> "snapshot [" + create.repository() + ":" + create.name() + "]");
        SnapshotInfo info = snapshots.creation().submit(create, request.get(StateParameters.MASTER_TIMEOUT));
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
                                request.required(REPOSITORY),
                                request.required(SNAPSHOT),
                                request.required(TARGET),
                                selection),
                        request.get(StateParameters.MASTER_TIMEOUT));
        return Reply.acknowledged();
    }

    private Reply get(Request request) {
        boolean verbose = request.get(VERBOSE);
        List<SnapshotInfo> found = snapshots
                .listing()
                .list(
                        request.required(REPOSITORY),
                        request.get(SNAPSHOTS),
                        request.get(IGNORE_UNAVAILABLE),
                        request.get(StateParameters.MASTER_TIMEOUT));
        return Reply.ok(JsonObject.of(
                "snapshots",
                found.stream().map(info -> SnapshotReplies.info(info, verbose)).toList()));
    }

    private Reply status(Request request) {
        List<String> patterns = request.get(SNAPSHOTS).equals(List.of("_all")) ? List.of() : request.get(SNAPSHOTS);
        List<SnapshotListing.SnapshotStatus> found = snapshots
                .listing()
                .status(
                        request.get(REPOSITORY),
                        patterns,
                        request.get(IGNORE_UNAVAILABLE),
                        request.get(StateParameters.MASTER_TIMEOUT));
        return Reply.ok(out -> {
            out.beginObject().beginArray("snapshots");
            found.forEach(status -> SnapshotReplies.writeStatus(out, status));
            out.endArray().endObject();
        });
    }

    private Reply delete(Request request) {
        snapshots
                .deletion()
                .delete(
                        request.required(REPOSITORY),
                        request.get(SNAPSHOTS),
                        request.get(StateParameters.MASTER_TIMEOUT));
        return Reply.acknowledged();
    }

    private Reply restore(Request request) {
        JsonFields fields = request.json().fields("restore");
        RestoreRequest restore = new RestoreRequest(
                request.required(REPOSITORY),
                request.required(SNAPSHOT),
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
        List<IndexKey> restored = snapshots.restores().start(restore, request.get(StateParameters.MASTER_TIMEOUT));
        if (!request.get(WAIT_FOR_COMPLETION)) {
            return Reply.ok(JsonObject.of("accepted", true));
        }
        return Reply.ok(JsonObject.of(
                "snapshot",
                JsonObject.of("snapshot", restore.snapshot())
                        .with("indices", restored.stream().map(IndexKey::name).toList())
                        .with("shards", snapshots.restores().await(restored))));
    }
}
