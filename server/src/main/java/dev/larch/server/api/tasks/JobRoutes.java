package dev.larch.server.api.tasks;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.node.jobs.Jobs;
import dev.larch.node.jobs.run.JobRun;
import dev.larch.node.jobs.spec.JobConventions;
import dev.larch.node.jobs.spec.JobKind;
import dev.larch.node.jobs.spec.JobRequest;
import dev.larch.node.tasks.TaskControl;
import dev.larch.server.api.parameters.SourceParameters;
import dev.larch.server.api.search.UriQuery;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Endpoint;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Reindex, update by query and delete by query. */
public final class JobRoutes {
    private final Jobs jobs;

    private JobRoutes(Jobs jobs) {
        this.jobs = jobs;
    }

    public static void register(Routes routes, Jobs jobs) {
        JobRoutes handlers = new JobRoutes(jobs);
        handlers.endpoint(routes, JobKind.REINDEX).post("/_reindex").body(BodyRule.REQUIRED);
        handlers.byQuery(routes, JobKind.UPDATE_BY_QUERY, "_update_by_query").takes(SourceParameters.FILTER);
        handlers.byQuery(routes, JobKind.DELETE_BY_QUERY, "_delete_by_query").takes(JobParams.INERT_SOURCE);
    }

    private Endpoint endpoint(Routes routes, JobKind kind) {
        Operation operation = switch (kind) {
            case REINDEX -> Operation.REINDEX;
            case UPDATE_BY_QUERY -> Operation.UPDATE_BY_QUERY;
            case DELETE_BY_QUERY -> Operation.DELETE_BY_QUERY;
        };
        ParameterGroup<JsonObject> options = JobParams.options(kind);
        return routes.endpoint(operation, Right.WRITE, request -> serve(kind, request.get(options), request))
                .takes(options, JobParams.WAIT_FOR_COMPLETION, JobParams.REQUESTS_PER_SECOND)
                .cancellable();
    }

    private Endpoint byQuery(Routes routes, JobKind kind, String api) {
        return endpoint(routes, kind)
                .post("/{index}/" + api, "/{index}/{type}/" + api)
                .body(BodyRule.OPTIONAL)
                .takes(JobParams.BY_QUERY);
    }

    private Reply serve(JobKind kind, JsonObject options, Request request) {
        double rate = TaskControl.parseRate(request.get(JobParams.REQUESTS_PER_SECOND));
        JsonObject body = kind.writesInPlace() ? bodyByQuery(request) : request.json();
        refuseUnsupported(kind, request, kind.writesInPlace() ? body : body.object("source"));
        JobConventions conventions = new JobConventions(
                request.conventions().oldRequests(), request.conventions().indexDefaults());
        JobRequest job = JobRequest.of(kind, options, body, conventions);
        if (!request.get(JobParams.WAIT_FOR_COMPLETION)) {
            return Reply.ok(JsonObject.of("task", jobs.start(job, rate).toString()));
        }
        JobRun.Result result = jobs.run(job, rate, request.task());
        return Reply.of(result.status(), result.body());
    }

    private static JsonObject bodyByQuery(Request request) {
        // Read for its check alone: a malformed size is reported before anything in the body.
        request.get(JobParams.SCROLL_SIZE);
        JsonObject query = request.get(UriQuery.QUERY);
        return query == null ? request.json() : request.json().with("query", query);
    }

    /** An update that saw only a part of the source would write back only that part. */
    private static void refuseUnsupported(JobKind kind, Request request, JsonObject search) {
        List<Parameter<?>> refused = new ArrayList<>(JobParams.UNSUPPORTED);
        if (kind != JobKind.DELETE_BY_QUERY) {
            refused.addAll(List.of(SourceParameters.INCLUDES, SourceParameters.EXCLUDES));
        }
        for (Parameter<?> parameter : refused) {
            if (search.has(parameter.name()) || (kind.writesInPlace() && request.has(parameter))) {
                throw LarchException.validation(parameter.name() + " is not supported in this context");
            }
        }
        if (kind == JobKind.UPDATE_BY_QUERY) {
            Json filter = search.has("_source")
                    ? Json.of(search.get("_source"))
                    : Json.of(Objects.requireNonNullElse(request.get(SourceParameters.SOURCE), "true"));
            if (!filter.equals(Json.of("true")) && !filter.equals(Json.of(true))) {
                throw LarchException.validation("_source:" + filter.toJava() + " is not supported in this context");
            }
        }
    }
}
