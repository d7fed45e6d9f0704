package dev.larch.server.api.indices;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.text.Scalars;
import dev.larch.node.IndexManagement;
import dev.larch.node.indices.Acknowledgement;
import dev.larch.node.indices.Indices;
import dev.larch.node.indices.NewIndex;
import dev.larch.node.resize.Resizes;
import dev.larch.node.rollover.RolloverConditions;
import dev.larch.node.rollover.Rollovers;
import dev.larch.node.templates.IndexDefinition;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.api.parameters.TypeName;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.InertParameter;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import org.jspecify.annotations.Nullable;

/** The endpoints that make a new index from an old one: rollover, shrink, split and clone. */
record ResizeRoutes(Indices indices, IndexManagement management) {
    private static final Parameter<@Nullable String> NEW_INDEX = Parameter.text("new_index");
    private static final Parameter<Boolean> DRY_RUN = Parameter.flag("dry_run", false);
    private static final Parameter<@Nullable String> TARGET = Parameter.text("target");
    private static final InertParameter COPY_SETTINGS =
            Parameter.flag("copy_settings").inert("The settings are always copied; `false` is refused.");

    void register(Routes routes) {
        routes.endpoint(Operation.ROLL_OVER, Right.MANAGE, this::rollOver)
                .post("/{index}/_rollover", "/{index}/_rollover/{new_index}")
                .takes(StateParameters.TIMEOUTS, StateParameters.ACTIVE_SHARDS, TypeName.INCLUDED, DRY_RUN)
                .body(BodyRule.OPTIONAL);
        for (Resizes.Kind kind : Resizes.Kind.values()) {
            Operation operation = switch (kind) {
                case SHRINK -> Operation.SHRINK_INDEX;
                case SPLIT -> Operation.SPLIT_INDEX;
                case CLONE -> Operation.CLONE_INDEX;
            };
            routes.endpoint(operation, Right.MANAGE, request -> resize(kind, request))
                    .putOrPost("/{index}/_" + Scalars.nameOf(kind) + "/{target}")
                    .takes(StateParameters.TIMEOUTS, StateParameters.ACTIVE_SHARDS, COPY_SETTINGS)
                    .body(BodyRule.OPTIONAL);
        }
    }

    private Reply rollOver(Request request) {
        boolean typed = TypeName.isIncluded(
                request,
                "Using include_type_name in rollover index requests is deprecated. The parameter will be removed in the next major version.");
        JsonFields fields = request.json().fields("rollover");
        RolloverConditions conditions = RolloverConditions.parse(fields.objectOrEmpty("conditions"));
        IndexDefinition definition;
        try {
            definition = IndexDefinition.read(fields, typed);
        } catch (LarchException failure) {
            throw ErrorCode.X_CONTENT_PARSE.error("[rollover] failed to parse the new index", failure);
        }
        fields.finish();
        Rollovers.RolloverRequest rollover = new Rollovers.RolloverRequest(
                request.required(PathParameters.INDEX),
                request.get(NEW_INDEX),
                definition,
                conditions,
                request.conventions().indexDefaults(),
                request.get(DRY_RUN));
        return Reply.ok(management
                .rollovers()
                .rollOver(rollover, request.get(StateParameters.ACTIVE_SHARDS), request.get(StateParameters.TIMEOUTS)));
    }

    private Reply resize(Resizes.Kind kind, Request request) {
        if (request.has(COPY_SETTINGS, false)) {
            throw LarchException.illegalArgument("parameter [copy_settings] can not be explicitly set to [false]");
        }
        if (request.has(COPY_SETTINGS)) {
            RequestScope.warn("parameter [copy_settings] is deprecated and will be removed in 8.0.0");
        }
        if (request.json().has("mappings")) {
            throw LarchException.illegalArgument(
                    "mappings are not allowed when resizing indices, all mappings are copied from the source index");
        }
        JsonFields fields = request.json().fields("resize_request");
        IndexDefinition definition = IndexDefinition.read(fields, false);
        fields.finish();
        NewIndex target = indices.newIndex(
                request.required(TARGET), definition, request.conventions().indexDefaults());
        Acknowledgement result = management
                .resizes()
                .resize(
                        kind,
                        request.required(PathParameters.INDEX),
                        target,
                        request.get(StateParameters.ACTIVE_SHARDS),
                        request.get(StateParameters.TIMEOUTS));
        return Reply.ok(result.toJson().with("index", target.key().name()));
    }
}
