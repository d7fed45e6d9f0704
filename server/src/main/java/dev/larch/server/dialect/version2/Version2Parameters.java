package dev.larch.server.dialect.version2;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.server.api.search.UriQuery;
import dev.larch.server.dialect.step.Translation;
import dev.larch.server.dialect.version2.search.OldSearch;
import dev.larch.server.rest.Operation;
import java.util.List;
import java.util.Set;

/** The parameters of Elasticsearch 2 that many of its endpoints share. */
final class Version2Parameters {
    private static final Set<String> FLAGS = Set.of(
            "refresh",
            "realtime",
            "explain",
            "lenient",
            "analyze_wildcard",
            "ignore_unavailable",
            "allow_no_indices",
            "local",
            "flat_settings",
            "track_scores",
            "v",
            "create",
            "wait_for_completion",
            "include_defaults",
            "dry_run",
            "detailed",
            "flush",
            "only_expunge_deletes");
    private static final Set<String> FALSE = Set.of("false", "0", "no", "off");
    /** These tuned what Larch does not have, and never changed a result. */
    private static final List<String> OBSOLETE =
            List.of("replication", "operation_threading", "ignore_conflicts", "prefer_local", "wait_for_merge");

    private Version2Parameters() {}

    static boolean isTrue(String flag) {
        return !FALSE.contains(flag);
    }

    static void translate(Translation call) {
        // Applications have come to send some that Elasticsearch 2 did not know either.
        call.ignoreUnknownParameters();
        if (!call.given().isEmpty()) {
            translateGiven(call);
        }
    }

    /** So that {@code ?q=} gets the same defaults as a query string in the body. */
    private static void moveQueryIntoBody(Translation call) {
        String lowerCase = call.take("lowercase_expanded_terms");
        JsonObject query =
                call.takes("q") && !call.has("suggest_field") ? call.request().get(UriQuery.QUERY) : null;
        if (query != null) {
            JsonObject option =
                    JsonObject.of("lowercase_expanded_terms", lowerCase == null || !FALSE.contains(lowerCase));
            call.body(call.json().with("query", query.deepMerge(JsonObject.of("query_string", option))));
            UriQuery.QUERY.names().forEach(call::take);
        }
    }

    /** A semicolon ended the list of shards. */
    private static String preference(String value) {
        if (value.startsWith("_shards:") && value.contains(";")) {
            int end = value.indexOf(';');
            return value.substring(0, end) + "|" + preference(value.substring(end + 1));
        }
        return value.matches("_(primary|replica)(_first)?") ? "_local" : value;
    }

    private static void translateGiven(Translation call) {
        OBSOLETE.forEach(call::take);
        for (String flag : FLAGS) {
            call.change(flag, value -> value.equals("wait_for") ? value : String.valueOf(!FALSE.contains(value)));
        }
        for (String duration : List.of("timeout", "master_timeout", "scroll")) {
            call.change(duration, value -> OldSearch.duration(Json.of(value)).asString(duration));
        }
        if (call.operation() == Operation.SEARCH) {
            call.change("version", value -> String.valueOf(!FALSE.contains(value)));
        }
        call.rename("fielddata_fields", "docvalue_fields")
                .rename("query_cache", "request_cache")
                .change("_source", value -> FALSE.contains(value) ? "false" : value.equals("1") ? "true" : value)
                .change("preference", Version2Parameters::preference);
        moveQueryIntoBody(call);
        // A write is always acknowledged by a quorum, so only "all" asks for more.
        if ("all".equals(call.take("consistency"))) {
            call.set("wait_for_active_shards", "all");
        }
        if (!call.takes("parent") && call.has("parent")) {
            String parent = String.valueOf(call.take("parent"));
            call.byDefault("routing", parent);
        }
    }
}
