package dev.larch.server.dialect.version8;

import static dev.larch.server.dialect.step.Treatment.BY_CONVENTIONS;
import static dev.larch.server.dialect.step.Treatment.Untouched.ABSENT;
import static dev.larch.server.dialect.step.Treatment.Untouched.SAME;
import static dev.larch.server.dialect.step.Treatment.translated;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.server.dialect.step.Step;
import dev.larch.server.dialect.step.Translation;
import dev.larch.server.dialect.step.Treatment;
import dev.larch.server.rest.Conventions;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import java.util.Set;

/** From Elasticsearch 8 and 9 to 7.10: there are no types. */
public final class Version8Step implements Step {
    /** What is under these keys is the user's own, and may have a {@code _type} that must stay. */
    private static final Set<String> USER_DATA = Set.of("_source", "fields", "highlight", "meta");

    @Override
    public Conventions conventions(Conventions next) {
        return next.withReplies(Conventions.ReplyStyle.TYPELESS);
    }

    @Override
    public Reply around(Translation call, Treatment treatment) {
        if (call.hasInPath("type") || call.has("include_type_name")) {
            throw LarchException.illegalArgument(
                    "request [" + call.request().path() + "] names a type, and this API has none");
        }
        return treatment.apply(call);
    }

    @Override
    public Treatment treatment(Operation operation) {
        return switch (operation) {
            // The server itself
            case ROOT -> translated(call -> call.serveAsVersion("8.0.0"));
            case LICENSE, FEATURES -> SAME;
            case CONSOLE -> ABSENT;
            // Documents
            case GET_DOCUMENT, GET_SOURCE, MULTI_GET, INDEX_DOCUMENT, CREATE_DOCUMENT -> BY_CONVENTIONS;
            case UPDATE_DOCUMENT, DELETE_DOCUMENT, BULK -> BY_CONVENTIONS;
            // Searches
            case SEARCH, MULTI_SEARCH, SCROLL, SEARCH_TEMPLATE, MULTI_SEARCH_TEMPLATE, EXPLAIN, TERM_VECTORS ->
                translated(call -> call.serve(Version8Step::withoutTypes));
            case MULTI_TERM_VECTORS -> translated(call -> call.serve(Version8Step::withoutTypes));
            case COUNT, CLEAR_SCROLL, RENDER_TEMPLATE, VALIDATE_QUERY, SEARCH_SHARDS, FIELD_CAPABILITIES -> SAME;
            case ANALYZE -> SAME;
            // Jobs and tasks
            case REINDEX, UPDATE_BY_QUERY, DELETE_BY_QUERY ->
                translated(call -> call.serve(Version8Step::withoutTypesOfFailures));
            case LIST_TASKS, GET_TASK, CANCEL_TASKS, RETHROTTLE -> SAME;
            case MIGRATE, DELETE_TASK, PAUSE_TASK, RESUME_TASK -> ABSENT;
            // Indices
            case CREATE_INDEX, GET_INDEX, DELETE_INDEX, CLOSE_INDEX, OPEN_INDEX, RESOLVE_INDEX, ROLL_OVER -> SAME;
            case SHRINK_INDEX, SPLIT_INDEX, CLONE_INDEX, GET_INDEX_SETTINGS, UPDATE_INDEX_SETTINGS, ADD_BLOCK -> SAME;
            case REFRESH, FLUSH, FORCE_MERGE, CLEAR_CACHES -> SAME;
            case SYNCED_FLUSH, UPGRADE, UPGRADE_STATUS -> ABSENT;
            // Mappings and aliases
            case PUT_MAPPING, GET_MAPPING, GET_FIELD_MAPPING, GET_ALIASES, UPDATE_ALIASES, PUT_ALIAS -> SAME;
            case DELETE_ALIAS -> SAME;
            case TYPES_EXIST -> ABSENT;
            // Templates
            case PUT_LEGACY_TEMPLATE, GET_LEGACY_TEMPLATE, DELETE_LEGACY_TEMPLATE, PUT_INDEX_TEMPLATE -> SAME;
            case GET_INDEX_TEMPLATE, DELETE_INDEX_TEMPLATE, PUT_COMPONENT_TEMPLATE, GET_COMPONENT_TEMPLATE -> SAME;
            case DELETE_COMPONENT_TEMPLATE, SIMULATE_INDEX, SIMULATE_TEMPLATE -> SAME;
            // Scripts and pipelines
            case SIMULATE_PIPELINE -> translated(call -> call.serve(Version8Step::withoutTypes));
            case PUT_SCRIPT, GET_SCRIPT, DELETE_SCRIPT, EXECUTE_SCRIPT, PAINLESS_CONTEXT, SCRIPT_CONTEXTS -> SAME;
            case SCRIPT_LANGUAGES, PUT_PIPELINE, GET_PIPELINE, DELETE_PIPELINE, GROK_PATTERNS -> SAME;
            // Snapshots
            case PUT_REPOSITORY, GET_REPOSITORY, DELETE_REPOSITORY, VERIFY_REPOSITORY, CLEAN_UP_REPOSITORY -> SAME;
            case CREATE_SNAPSHOT, CLONE_SNAPSHOT, GET_SNAPSHOT, SNAPSHOT_STATUS, DELETE_SNAPSHOT -> SAME;
            case RESTORE_SNAPSHOT -> SAME;
            // The cluster
            case CLUSTER_HEALTH, CLUSTER_STATE, PENDING_TASKS, GET_CLUSTER_SETTINGS, UPDATE_CLUSTER_SETTINGS -> SAME;
            case REROUTE, EXPLAIN_ALLOCATION, EXCLUDE_VOTERS, CLEAR_VOTER_EXCLUSIONS, REMOTE_CLUSTERS -> SAME;
            case LIST_DANGLING, IMPORT_DANGLING, DELETE_DANGLING -> SAME;
            // Monitoring
            case NODES_INFO, NODES_STATS, NODES_USAGE, HOT_THREADS, CLUSTER_STATS, INDEX_STATS, SEGMENTS -> SAME;
            case RECOVERY, SHARD_STORES -> SAME;
            case METRICS, DIAGNOSE -> ABSENT;
            // Tables
            case CAT, CAT_ALIASES, CAT_ALLOCATION, CAT_COUNT, CAT_FIELDDATA, CAT_HEALTH, CAT_INDICES -> SAME;
            case CAT_MASTER, CAT_NODEATTRS, CAT_NODES, CAT_PENDING_TASKS, CAT_PLUGINS, CAT_RECOVERY -> SAME;
            case CAT_REPOSITORIES, CAT_SEGMENTS, CAT_SHARDS, CAT_SNAPSHOTS, CAT_TASKS, CAT_TEMPLATES -> SAME;
            case CAT_THREAD_POOL -> SAME;
            case CAT_WITNESSES -> ABSENT;
            // What 5.0 and 6.0 removed
            case PUT_INDEXED_SCRIPT, GET_INDEXED_SCRIPT, DELETE_INDEXED_SCRIPT, PUT_WARMER, GET_WARMER -> ABSENT;
            case DELETE_WARMER, SEARCH_EXISTS, SUGGEST, PERCOLATE, FIELD_STATS -> ABSENT;
            // What is not built in
            case UNIMPLEMENTED, PLUGIN -> SAME;
        };
    }

    private static JsonObject withoutTypesOfFailures(JsonObject reply) {
        return JsonEdit.of(reply)
                .object("failures", failure -> failure.without("type"))
                .done();
    }

    private static JsonObject withoutTypes(JsonObject json) {
        boolean isDocument = json.get("_index") instanceof JsonString;
        JsonEdit edit = JsonEdit.of(isDocument ? json.without("_type") : json);
        for (String key : json.keys()) {
            if (!(USER_DATA.contains(key) && (isDocument || key.equals("meta") || key.equals("_source")))) {
                edit.object(key, Version8Step::withoutTypes);
            }
        }
        return edit.done();
    }
}
