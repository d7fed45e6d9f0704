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
import dev.larch.server.api.indices.IndexParams;
import dev.larch.server.api.search.UriQuery;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Endpoint;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;

/** Reindex, update by query and delete by query. */
public final class JobRoutes {
    private static final List<String> COMMON = List.of(
            "refresh",
            "timeout",
            "wait_for_active_shards",
            "wait_for_completion",
            "requests_per_second",
            "scroll",
            "slices",
            "max_docs");
    private static final List<String> BY_QUERY =
            List.of("conflicts", "size", "scroll_size", "routing", "preference", "sort", "terminate_after", "from");
    /** These tune the search that Elasticsearch runs for a job. A walk is no search, and gives the same documents. */
    private static final List<String> WITHOUT_EFFECT =
            List.of("request_cache", "search_timeout", "search_type", "stats", "version", "version_type");

    private static final List<String> UNSUPPORTED =
            List.of("from", "stored_fields", "_source_includes", "_source_excludes");

    private final Jobs jobs;

    private JobRoutes(Jobs jobs) {
        this.jobs = jobs;
    }

    public static void register(Routes routes, Jobs jobs) {
        JobRoutes handlers = new JobRoutes(jobs);
        handlers.endpoint(routes, JobKind.REINDEX).post("/_reindex").body(BodyRule.REQUIRED);
        handlers.byQuery(routes, JobKind.UPDATE_BY_QUERY, "_update_by_query").params("pipeline");
        handlers.byQuery(routes, JobKind.DELETE_BY_QUERY, "_delete_by_query");
    }

    private Endpoint endpoint(Routes routes, JobKind kind) {
        Operation operation = switch (kind) {
            case REINDEX -> Operation.REINDEX;
            case UPDATE_BY_QUERY -> Operation.UPDATE_BY_QUERY;
            case DELETE_BY_QUERY -> Operation.DELETE_BY_QUERY;
        };
        return routes.endpoint(operation, Right.WRITE, request -> serve(kind, request))
                .params(COMMON)
                .cancellable();
    }

    private Endpoint byQuery(Routes routes, JobKind kind, String api) {
        return endpoint(routes, kind)
                .post("/{index}/" + api, "/{index}/{type}/" + api)
                .body(BodyRule.OPTIONAL)
                .params(BY_QUERY)
                .params(WITHOUT_EFFECT)
                .params(UNSUPPORTED)
                .params("_source")
                .params(IndexParams.NAMES)
                .params(UriQuery.NAMES);
    }

    private Reply serve(JobKind kind, Request request) {
        double rate = TaskControl.parseRate(request.param("requests_per_second", "-1"));
        request.integer("scroll_size");
        JsonObject options = Json.of(request.raw().query()).asObject("parameters").toBuilder()
                .putIfPresent("index", request.param("index"))
                .putIfPresent("type", request.param("type"))
                .build();
        JsonObject query = UriQuery.from(request);
        JsonObject body = query == null ? request.json() : request.json().with("query", query);
        refuseUnsupported(kind, request, kind.writesInPlace() ? body : body.object("source"));
        JobConventions conventions = new JobConventions(
                request.conventions().oldRequests(), request.conventions().indexDefaults());
        JobRequest job = JobRequest.of(kind, options, body, conventions);
        if (!request.bool("wait_for_completion", true)) {
            return Reply.ok(JsonObject.of("task", jobs.start(job, rate).toString()));
        }
        JobRun.Result result = jobs.run(job, rate, request.task());
        return Reply.of(result.status(), result.body());
    }

    /** An update that saw only a part of the source would write back only that part. */
    private static void refuseUnsupported(JobKind kind, Request request, JsonObject search) {
        for (String name : UNSUPPORTED) {
            boolean harmless = kind == JobKind.DELETE_BY_QUERY && name.startsWith("_source");
            if ((request.has(name) || search.has(name)) && !harmless) {
                throw LarchException.validation(name + " is not supported in this context");
            }
        }
        if (kind == JobKind.UPDATE_BY_QUERY) {
            Json filter =
                    search.has("_source") ? Json.of(search.get("_source")) : Json.of(request.param("_source", "true"));
            if (!filter.equals(Json.of("true")) && !filter.equals(Json.of(true))) {
                throw LarchException.validation("_source:" + filter.toJava() + " is not supported in this context");
            }
        }
    }
}
