package dev.larch.server.api.migration;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonObject;
import dev.larch.index.migration.MigrationPlan;
import dev.larch.node.migration.Migrations;
import dev.larch.node.persistent.api.Tasks;
import dev.larch.node.tasks.TaskControl;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.time.Duration;
import java.util.stream.Stream;

/** The endpoint that changes the mapping of a live index by indexing its documents again. */
public record MigrationRoutes(Migrations migrations, Tasks tasks) {
    private static final Duration WAIT = Duration.ofDays(365);
    private static final Parameter<Boolean> DRY_RUN = Parameter.flag("dry_run", false);
    private static final Parameter<Boolean> WAIT_FOR_COMPLETION = Parameter.flag("wait_for_completion", true);
    private static final Parameter<String> REQUESTS_PER_SECOND = Parameter.text("requests_per_second", "-1");

    public void register(Routes routes) {
        routes.endpoint(Operation.MIGRATE, Right.MANAGE, this::migrate)
                .post("/{index}/_migrate")
                .takes(WAIT_FOR_COMPLETION, DRY_RUN, REQUESTS_PER_SECOND)
                .body(BodyRule.OPTIONAL)
                .cancellable();
    }

    private Reply migrate(Request request) {
        String index = request.required(PathParameters.INDEX);
        MigrationPlan plan = MigrationPlan.parse(request.json());
        boolean dryRun = request.get(DRY_RUN);
        double rate = TaskControl.parseRate(request.get(REQUESTS_PER_SECOND));
        if (!request.get(WAIT_FOR_COMPLETION)) {
            return Reply.ok(JsonObject.of(
                    "task", migrations.start(index, plan, dryRun, rate).toString()));
        }
        if (dryRun) {
            return Reply.ok(migrations.dryRun(index, plan, rate, request.task()));
        }
        JsonObject ended = tasks.get(migrations.start(index, plan, false, rate), WAIT);
        if (ended.has("error")) {
            String type = ended.object("error").fields("error").string("type");
            int status = Stream.of(ErrorCode.values())
                    .filter(code -> code.type().equals(type))
                    .findFirst()
                    .orElse(ErrorCode.INTERNAL)
                    .status();
            return Reply.of(status, JsonObject.of("error", ended.get("error")).with("status", status));
        }
        JsonObject result = ended.object("response");
        return Reply.of(result.fields("result").longValue("failed", 0) > 0 ? 400 : 200, result);
    }
}
