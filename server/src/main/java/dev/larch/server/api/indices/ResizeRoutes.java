package dev.larch.server.api.indices;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.text.Scalars;
import dev.larch.node.indices.Acknowledgement;
import dev.larch.node.indices.Indices;
import dev.larch.node.indices.NewIndex;
import dev.larch.node.resize.Resizes;
import dev.larch.node.templates.IndexDefinition;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.InertParameter;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import org.jspecify.annotations.Nullable;

/** The endpoints that make a new index from an old one: shrink, split and clone. */
public record ResizeRoutes(Indices indices, Resizes resizes) {
    private static final Parameter<@Nullable String> TARGET = Parameter.text("target");
    private static final InertParameter COPY_SETTINGS =
            Parameter.flag("copy_settings").inert("The settings are always copied; `false` is refused.");

    public void register(Routes routes) {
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
        Acknowledgement result = resizes.resize(
                kind,
                request.required(PathParameters.INDEX),
                target,
                request.get(StateParameters.ACTIVE_SHARDS),
                request.get(StateParameters.TIMEOUTS));
        return Reply.ok(IndexReplies.acknowledging(result)
                .put("index", target.key().name())
                .build());
    }
}
