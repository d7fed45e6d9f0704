package dev.larch.server.api.indices;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.node.rollover.RolloverConditions;
import dev.larch.node.rollover.Rollovers;
import dev.larch.node.templates.IndexDefinition;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.api.parameters.TypeName;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import org.jspecify.annotations.Nullable;

/** Points an alias at a new index. */
public record RolloverRoutes(Rollovers rollovers) {
    private static final Parameter<@Nullable String> NEW_INDEX = Parameter.text("new_index");
    private static final Parameter<Boolean> DRY_RUN = Parameter.flag("dry_run", false);

    public void register(Routes routes) {
        routes.endpoint(Operation.ROLL_OVER, Right.MANAGE, this::rollOver)
                .post("/{index}/_rollover", "/{index}/_rollover/{new_index}")
                .takes(StateParameters.TIMEOUTS, StateParameters.ACTIVE_SHARDS, TypeName.INCLUDED, DRY_RUN)
                .body(BodyRule.OPTIONAL);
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
        Rollovers.Result result = rollovers.rollOver(
                rollover, request.get(StateParameters.ACTIVE_SHARDS), request.get(StateParameters.TIMEOUTS));
        JsonObject.Builder outcomes = JsonObject.builder();
        result.conditions()
                .forEach(outcome -> outcomes.put("[" + outcome.name() + ": " + outcome.limit() + "]", outcome.met()));
        return Reply.ok(IndexReplies.acknowledging(result.acknowledgement())
                .put("old_index", result.oldIndex())
                .put("new_index", result.newIndex())
                .put("rolled_over", result.rolledOver())
                .put("dry_run", rollover.dryRun())
                .put("conditions", outcomes.build())
                .build());
    }
}
