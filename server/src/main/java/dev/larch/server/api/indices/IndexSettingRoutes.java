package dev.larch.server.api.indices;

import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Versions;
import dev.larch.common.text.Wildcards;
import dev.larch.common.time.DateFormatter;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.indices.ChangedIndices;
import dev.larch.node.indices.IndexSettingCatalog;
import dev.larch.node.indices.IndexSettingChanges;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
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
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads and changes the settings and blocks of indices. */
public record IndexSettingRoutes(Names names, IndexSettingChanges changes) {
    private static final Parameter<Boolean> PRESERVE_EXISTING = Parameter.flag("preserve_existing", false);
    private static final Parameter<@Nullable String> BLOCK = Parameter.text("block");
    private static final ParameterGroup<IndexSelection> TO_CHANGE =
            IndexParameters.selection(IndexOptions.STRICT_EXPAND_OPEN_CLOSED.requiringIndices());

    public void register(Routes routes) {
        routes.endpoint(Operation.GET_INDEX_SETTINGS, Right.READ, this::get)
                .get(
                        "/_settings",
                        "/_settings/{name}",
                        "/{index}/_settings",
                        "/{index}/_settings/{name}",
                        "/{index}/_setting/{name}")
                .takes(
                        IndexParameters.STRICT_EXPAND_OPEN,
                        StateParameters.LOCAL_READ,
                        ReplyParameters.FLAT_SETTINGS,
                        ReplyParameters.INCLUDE_DEFAULTS,
                        PathParameters.NAMES);
        routes.endpoint(Operation.UPDATE_INDEX_SETTINGS, Right.MANAGE, this::update)
                .put("/_settings", "/{index}/_settings")
                .takes(TO_CHANGE, StateParameters.TIMEOUTS, PRESERVE_EXISTING, ReplyParameters.INERT_FLAT_SETTINGS)
                .body(BodyRule.REQUIRED);
        routes.endpoint(Operation.ADD_BLOCK, Right.MANAGE, this::addBlock)
                .put("/{index}/_block/{block}")
                .takes(IndexParameters.STRICT_EXPAND_OPEN, StateParameters.TIMEOUTS);
    }

    /** The {@code settings} of an index and, if the request asks for them, its {@code defaults}. */
    static JsonObject describe(IndexMetadata index, Request request, Predicate<String> wanted) {
        boolean flat = request.get(ReplyParameters.FLAT_SETTINGS);
        Settings settings = index.settings();
        if (request.get(ReplyParameters.HUMAN)) {
            settings = settings.with("index.creation_date_string", DateFormatter.DEFAULT.format(index.creationDate()))
                    .with("index.version.created_string", Versions.API);
        }
        JsonObject described = JsonObject.of("settings", settings.filter(wanted).toJson(flat));
        if (!request.get(ReplyParameters.INCLUDE_DEFAULTS)) {
            return described;
        }
        return described.with(
                "defaults",
                IndexSettingCatalog.CATALOG.defaults(settings).filter(wanted).toJson(flat));
    }

    private Reply get(Request request) {
        List<String> keys = request.get(PathParameters.NAMES);
        Predicate<String> wanted = key -> keys.isEmpty() || keys.contains("_all") || Wildcards.matchesAny(keys, key);
        JsonObject.Builder reply = JsonObject.builder();
        for (ResolvedIndex index :
                names.resolve(request.get(IndexParameters.STRICT_EXPAND_OPEN), IndexAccess.METADATA_READ)) {
            JsonObject described = describe(index.metadata(), request, wanted);
            boolean empty = described.members().values().stream().allMatch(JsonObject.EMPTY::equals);
            reply.putIfPresent(index.name(), empty ? null : described);
        }
        return Reply.ok(reply.build());
    }

    private Reply update(Request request) {
        JsonObject body = request.json();
        if (body.size() > 1 && body.has("settings")) {
            throw LarchException.illegalArgument("mix of settings map and top-level properties");
        }
        Settings update = Settings.from(body.has("settings") ? body.object("settings") : body)
                .prefixed("index.");
        IndexSelection selection = request.get(TO_CHANGE);
        return Reply.acknowledged(changes.update(
                selection, update, request.get(PRESERVE_EXISTING), request.get(StateParameters.TIMEOUTS)));
    }

    private Reply addBlock(Request request) {
        IndexSelection selection = request.get(IndexParameters.STRICT_EXPAND_OPEN);
        ChangedIndices blocked =
                changes.addBlock(selection, request.required(BLOCK), request.get(StateParameters.TIMEOUTS));
        List<JsonObject> indices = blocked.indices().stream()
                .map(index -> JsonObject.of("name", index.name()).with("blocked", true))
                .toList();
        return Reply.ok(IndexReplies.acknowledging(blocked.acknowledgement())
                .put("indices", indices)
                .build());
    }
}
