package dev.larch.server.api.indices;

import dev.larch.cluster.state.AliasMetadata;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.indices.Acknowledgement;
import dev.larch.node.indices.ActiveShardCount;
import dev.larch.node.indices.ChangedIndices;
import dev.larch.node.indices.IndexStates;
import dev.larch.node.indices.Indices;
import dev.larch.node.indices.NewIndex;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexResolver;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Named;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.templates.IndexDefinition;
import dev.larch.server.api.parameters.IndexParameters;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.parameters.ReplyParameters;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.api.parameters.TypeName;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;

/** Creates, reads, deletes, closes and opens indices. */
public record IndexRoutes(Names names, Indices indices, IndexStates states) {
    private static final ParameterGroup<IndexSelection> TO_DELETE =
            IndexParameters.selection(IndexOptions.STRICT_EXPAND_OPEN_CLOSED.withoutAliases());
    private static final ParameterGroup<IndexSelection> TO_OPEN =
            IndexParameters.selection(IndexOptions.STRICT_EXPAND_OPEN.expanding(IndexOptions.Expand.CLOSED));
    private static final ParameterGroup<IndexOptions> TO_RESOLVE = IndexParameters.expansion(IndexOptions.LENIENT_OPEN);
    private static final Parameter<ActiveShardCount> ACTIVE_ONCE_CLOSED =
            Parameter.of(StateParameters.ACTIVE_SHARDS.name(), ActiveShardCount::parse, new ActiveShardCount(0));

    public void register(Routes routes) {
        routes.endpoint(Operation.CREATE_INDEX, Right.MANAGE, this::create)
                .put("/{index}")
                .takes(StateParameters.TIMEOUTS, StateParameters.ACTIVE_SHARDS, TypeName.INCLUDED)
                .body(BodyRule.OPTIONAL);
        routes.endpoint(Operation.GET_INDEX, Right.READ, this::get)
                .get("/{index}")
                .head("/{index}")
                .takes(
                        IndexParameters.STRICT_EXPAND_OPEN,
                        StateParameters.LOCAL_READ,
                        TypeName.INCLUDED,
                        ReplyParameters.FLAT_SETTINGS,
                        ReplyParameters.INCLUDE_DEFAULTS);
        routes.endpoint(Operation.DELETE_INDEX, Right.MANAGE, this::delete)
                .delete("/", "/{index}")
                .takes(TO_DELETE, StateParameters.TIMEOUTS);
        routes.endpoint(Operation.CLOSE_INDEX, Right.MANAGE, this::close)
                .post("/{index}/_close")
                .takes(IndexParameters.STRICT_EXPAND_OPEN, StateParameters.TIMEOUTS, ACTIVE_ONCE_CLOSED);
        routes.endpoint(Operation.OPEN_INDEX, Right.MANAGE, this::open)
                .post("/{index}/_open")
                .takes(TO_OPEN, StateParameters.TIMEOUTS, StateParameters.ACTIVE_SHARDS);
        routes.endpoint(Operation.RESOLVE_INDEX, Right.READ, this::resolve)
                .get("/_resolve/index/{name}")
                .takes(TO_RESOLVE);
    }

    private Reply create(Request request) {
        boolean typed = TypeName.isIncluded(
                request,
                "Using include_type_name in create index requests is deprecated. The parameter will be removed in the next major version.");
        JsonFields fields = request.json().fields("create index");
        IndexDefinition definition = IndexDefinition.read(fields, typed);
        fields.finish(key -> ErrorCode.PARSE.error("unknown key [" + key + "] for create index"));
        NewIndex index = indices.newIndex(
                request.required(PathParameters.INDEX),
                definition,
                request.conventions().indexDefaults());
        Acknowledgement result = indices.create(
                index, request.get(StateParameters.ACTIVE_SHARDS), request.get(StateParameters.TIMEOUTS));
        return Reply.ok(IndexReplies.acknowledging(result)
                .put("index", index.key().name())
                .build());
    }

    private Reply get(Request request) {
        boolean typed = TypeName.isIncluded(
                request,
                "Using `include_type_name` in get indices requests is deprecated. The parameter will be removed in the next major version.");
        List<ResolvedIndex> found =
                names.resolve(request.get(IndexParameters.STRICT_EXPAND_OPEN), IndexAccess.METADATA_READ);
        if (request.method().equals("HEAD")) {
            return Reply.ok(JsonObject.EMPTY);
        }
        JsonObject.Builder reply = JsonObject.builder();
        for (ResolvedIndex resolved : found) {
            IndexMetadata index = resolved.metadata();
            reply.put(
                    index.name(),
                    JsonObject.builder()
                            .put("aliases", AliasMetadata.toJson(index.aliases()))
                            .put("mappings", typed ? index.mappings() : IndexDefinition.typeless(index.mappings()))
                            .putAll(IndexSettingRoutes.describe(index, request, _ -> true))
                            .build());
        }
        return Reply.ok(reply.build());
    }

    private Reply delete(Request request) {
        IndexSelection selection = request.get(TO_DELETE);
        if (selection.expressions().isEmpty()) {
            throw LarchException.validation("index / indices is missing");
        }
        return Reply.acknowledged(states.delete(selection, request.get(StateParameters.TIMEOUTS)));
    }

    private Reply close(Request request) {
        ActiveShardCount activeShards = request.get(ACTIVE_ONCE_CLOSED);
        IndexSelection selection = request.get(IndexParameters.STRICT_EXPAND_OPEN);
        ChangedIndices closed = states.close(selection, activeShards, request.get(StateParameters.TIMEOUTS));
        JsonObject.Builder byIndex = JsonObject.builder();
        closed.indices().forEach(index -> byIndex.put(index.name(), JsonObject.of("closed", true)));
        return Reply.ok(IndexReplies.acknowledging(closed.acknowledgement())
                .put("indices", byIndex.build())
                .build());
    }

    private Reply open(Request request) {
        IndexSelection selection = request.get(TO_OPEN);
        Acknowledgement result = states.open(
                selection, request.get(StateParameters.ACTIVE_SHARDS), request.get(StateParameters.TIMEOUTS));
        return Reply.ok(IndexReplies.acknowledging(result).build());
    }

    private Reply resolve(Request request) {
        IndexOptions options = request.get(TO_RESOLVE);
        IndexResolver resolver = names.resolver(names.state(), IndexAccess.METADATA_READ);
        List<JsonObject> foundIndices = new ArrayList<>();
        List<JsonObject> foundAliases = new ArrayList<>();
        for (Named named : resolver.names(new IndexSelection(request.get(PathParameters.NAMES), options))) {
            switch (named) {
                case Named.Index index -> foundIndices.add(describe(index.metadata()));
                case Named.Alias alias -> foundAliases.add(describe(alias));
            }
        }
        return Reply.ok(JsonObject.of("indices", foundIndices)
                .with("aliases", foundAliases)
                .with("data_streams", List.of()));
    }

    private JsonObject describe(Named.Alias alias) {
        List<String> behind = alias.indices().stream()
                .map(IndexMetadata::name)
                .filter(each -> names.guard().permits(each, IndexAccess.METADATA_READ))
                .toList();
        return JsonObject.of("name", alias.name()).with("indices", behind);
    }

    private static JsonObject describe(IndexMetadata index) {
        String state = index.closed() ? "closed" : "open";
        return JsonObject.builder()
                .put("name", index.name())
                .putIfPresent(
                        "aliases",
                        index.aliases().isEmpty() ? null : index.aliases().keySet())
                .put("attributes", index.isHidden() ? new TreeSet<>(List.of(state, "hidden")) : List.of(state))
                .build();
    }
}
