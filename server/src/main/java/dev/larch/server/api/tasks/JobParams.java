package dev.larch.server.api.tasks;

import dev.larch.common.json.JsonObject;
import dev.larch.node.jobs.spec.JobKind;
import dev.larch.server.api.parameters.IndexParameters;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.parameters.SourceParameters;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.api.search.UriQuery;
import dev.larch.server.rest.Declaration;
import dev.larch.server.rest.InertParameter;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.ParameterValues;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The URL parameters of jobs. Most are stored with the job as text, and parsed each time that it starts. */
final class JobParams {
    static final Parameter<Boolean> WAIT_FOR_COMPLETION = Parameter.flag("wait_for_completion", true);
    static final Parameter<String> REQUESTS_PER_SECOND = Parameter.text("requests_per_second", "-1");
    static final Parameter<@Nullable Integer> SCROLL_SIZE = Parameter.integer("scroll_size");

    /** A job cannot honour these, and refuses them by name. */
    static final List<Parameter<?>> UNSUPPORTED = List.of(Parameter.text("from"), Parameter.text("stored_fields"));

    private static final String NO_SEARCH = "It tunes a search, and a job reads its matches in its own way.";
    private static final String OWN_VERSIONS =
            "A job always writes on the condition that the document is still as it read it.";
    private static final String NO_SOURCE = "A deletion does not use the source.";

    /** What update and delete by query take besides their stored options. */
    static final Declaration BY_QUERY = Declaration.all(
            UriQuery.QUERY,
            Declaration.all(UNSUPPORTED),
            IndexParameters.IGNORE_THROTTLED,
            InertParameter.of("request_cache", NO_SEARCH),
            InertParameter.of("search_timeout", NO_SEARCH),
            InertParameter.of("search_type", NO_SEARCH),
            InertParameter.of("stats", NO_SEARCH),
            InertParameter.of("version", OWN_VERSIONS),
            InertParameter.of("version_type", OWN_VERSIONS));

    static final Declaration INERT_SOURCE = Declaration.all(
            SourceParameters.SOURCE.inert(NO_SOURCE),
            SourceParameters.INCLUDES.inert(NO_SOURCE),
            SourceParameters.EXCLUDES.inert(NO_SOURCE));

    private static final List<Parameter<?>> OF_EVERY_JOB = List.of(
            Parameter.text("refresh"),
            Parameter.text("timeout"),
            StateParameters.ACTIVE_SHARDS,
            Parameter.text("scroll"),
            Parameter.text("slices"),
            Parameter.text("max_docs"));
    private static final List<Parameter<?>> OF_QUERIES = List.of(
            IndexParameters.IGNORE_UNAVAILABLE,
            IndexParameters.ALLOW_NO_INDICES,
            IndexParameters.EXPAND_WILDCARDS,
            SCROLL_SIZE,
            Parameter.text("conflicts"),
            Parameter.text("size"),
            Parameter.text("routing"),
            Parameter.text("preference"),
            Parameter.text("sort"),
            Parameter.text("terminate_after"));

    private JobParams() {}

    /** The options that are stored with a job of this kind, by name. */
    static ParameterGroup<JsonObject> options(JobKind kind) {
        List<Parameter<?>> members = new ArrayList<>(OF_EVERY_JOB);
        if (kind.writesInPlace()) {
            members.addAll(OF_QUERIES);
        }
        if (kind == JobKind.UPDATE_BY_QUERY) {
            members.add(Parameter.text("pipeline"));
        }
        List<Parameter<?>> stored = new ArrayList<>(members);
        if (kind.writesInPlace()) {
            stored.addAll(List.of(PathParameters.INDEX, PathParameters.TYPE));
        }
        return new ParameterGroup<>(values -> asText(stored, values), Declaration.all(members));
    }

    private static JsonObject asText(List<Parameter<?>> parameters, ParameterValues values) {
        JsonObject.Builder options = JsonObject.builder();
        for (Parameter<?> parameter : parameters) {
            options.putIfPresent(parameter.name(), values.text(parameter));
        }
        return options.build();
    }
}
