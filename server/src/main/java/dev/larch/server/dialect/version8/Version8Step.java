package dev.larch.server.dialect.version8;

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
            case ROOT -> translated(call -> call.serveAsVersion("8.0.0"));
            case GET_DOCUMENT,
                    GET_SOURCE,
                    INDEX_DOCUMENT,
                    CREATE_DOCUMENT,
                    DELETE_DOCUMENT,
                    BULK,
                    MULTI_GET,
                    UPDATE_DOCUMENT -> Treatment.BY_CONVENTIONS;
            case SEARCH,
                    SCROLL,
                    MULTI_SEARCH,
                    SEARCH_TEMPLATE,
                    MULTI_SEARCH_TEMPLATE,
                    EXPLAIN,
                    TERM_VECTORS,
                    MULTI_TERM_VECTORS,
                    SIMULATE_PIPELINE -> translated(call -> call.serve(Version8Step::withoutTypes));
            case REINDEX, UPDATE_BY_QUERY, DELETE_BY_QUERY ->
                translated(call -> call.serve(Version8Step::withoutTypesOfFailures));
            case CONSOLE,
                    MIGRATE,
                    DELETE_TASK,
                    PAUSE_TASK,
                    RESUME_TASK,
                    SYNCED_FLUSH,
                    UPGRADE,
                    UPGRADE_STATUS,
                    TYPES_EXIST,
                    METRICS,
                    DIAGNOSE,
                    CAT_WITNESSES,
                    PUT_INDEXED_SCRIPT,
                    GET_INDEXED_SCRIPT,
                    DELETE_INDEXED_SCRIPT,
                    PUT_WARMER,
                    GET_WARMER,
                    DELETE_WARMER,
                    SEARCH_EXISTS,
                    SUGGEST,
                    PERCOLATE,
                    FIELD_STATS -> Treatment.Untouched.ABSENT;
            case LICENSE,
                    FEATURES,
                    COUNT,
                    CLEAR_SCROLL,
                    RENDER_TEMPLATE,
                    VALIDATE_QUERY,
                    SEARCH_SHARDS,
                    FIELD_CAPABILITIES,
                    ANALYZE,
                    LIST_TASKS,
                    GET_TASK,
                    CANCEL_TASKS,
                    RETHROTTLE,
                    CREATE_INDEX,
                    GET_INDEX,
                    DELETE_INDEX,
                    CLOSE_INDEX,
                    OPEN_INDEX,
                    RESOLVE_INDEX,
                    ROLL_OVER,
                    SHRINK_INDEX,
                    SPLIT_INDEX,
                    CLONE_INDEX,
                    GET_INDEX_SETTINGS,
                    UPDATE_INDEX_SETTINGS,
                    ADD_BLOCK,
                    REFRESH,
                    FLUSH,
                    FORCE_MERGE,
                    CLEAR_CACHES,
                    PUT_MAPPING,
                    GET_MAPPING,
                    GET_FIELD_MAPPING,
                    GET_ALIASES,
                    UPDATE_ALIASES,
                    PUT_ALIAS,
                    DELETE_ALIAS,
                    PUT_LEGACY_TEMPLATE,
                    GET_LEGACY_TEMPLATE,
                    DELETE_LEGACY_TEMPLATE,
                    PUT_INDEX_TEMPLATE,
                    GET_INDEX_TEMPLATE,
                    DELETE_INDEX_TEMPLATE,
                    PUT_COMPONENT_TEMPLATE,
                    GET_COMPONENT_TEMPLATE,
                    DELETE_COMPONENT_TEMPLATE,
                    SIMULATE_INDEX,
                    SIMULATE_TEMPLATE,
                    PUT_SCRIPT,
                    GET_SCRIPT,
                    DELETE_SCRIPT,
                    EXECUTE_SCRIPT,
                    PAINLESS_CONTEXT,
                    SCRIPT_CONTEXTS,
                    SCRIPT_LANGUAGES,
                    PUT_PIPELINE,
                    GET_PIPELINE,
                    DELETE_PIPELINE,
                    GROK_PATTERNS,
                    PUT_REPOSITORY,
                    GET_REPOSITORY,
                    DELETE_REPOSITORY,
                    VERIFY_REPOSITORY,
                    CLEAN_UP_REPOSITORY,
                    CREATE_SNAPSHOT,
                    CLONE_SNAPSHOT,
                    GET_SNAPSHOT,
                    SNAPSHOT_STATUS,
                    DELETE_SNAPSHOT,
                    RESTORE_SNAPSHOT,
                    CLUSTER_HEALTH,
                    CLUSTER_STATE,
                    PENDING_TASKS,
                    GET_CLUSTER_SETTINGS,
                    UPDATE_CLUSTER_SETTINGS,
                    REROUTE,
                    EXPLAIN_ALLOCATION,
                    EXCLUDE_VOTERS,
                    CLEAR_VOTER_EXCLUSIONS,
                    REMOTE_CLUSTERS,
                    LIST_DANGLING,
                    IMPORT_DANGLING,
                    DELETE_DANGLING,
                    NODES_INFO,
                    NODES_STATS,
                    NODES_USAGE,
                    HOT_THREADS,
                    CLUSTER_STATS,
                    INDEX_STATS,
                    SEGMENTS,
                    RECOVERY,
                    SHARD_STORES,
                    CAT,
                    CAT_ALIASES,
                    CAT_ALLOCATION,
                    CAT_COUNT,
                    CAT_FIELDDATA,
                    CAT_HEALTH,
                    CAT_INDICES,
                    CAT_MASTER,
                    CAT_NODEATTRS,
                    CAT_NODES,
                    CAT_PENDING_TASKS,
                    CAT_PLUGINS,
                    CAT_RECOVERY,
                    CAT_REPOSITORIES,
                    CAT_SEGMENTS,
                    CAT_SHARDS,
                    CAT_SNAPSHOTS,
                    CAT_TASKS,
                    CAT_TEMPLATES,
                    CAT_THREAD_POOL,
                    UNIMPLEMENTED,
                    PLUGIN -> Treatment.Untouched.SAME;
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
