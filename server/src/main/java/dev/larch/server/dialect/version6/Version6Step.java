package dev.larch.server.dialect.version6;

import static dev.larch.server.dialect.step.Treatment.BY_CONVENTIONS;
import static dev.larch.server.dialect.step.Treatment.Untouched.ABSENT;
import static dev.larch.server.dialect.step.Treatment.Untouched.SAME;
import static dev.larch.server.dialect.step.Treatment.translated;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.search.rewrite.SearchWalker;
import dev.larch.server.dialect.step.SearchLines;
import dev.larch.server.dialect.step.Step;
import dev.larch.server.dialect.step.Translation;
import dev.larch.server.dialect.step.Treatment;
import dev.larch.server.rest.Conventions;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import java.util.Map;
import java.util.function.Supplier;

/** From Elasticsearch 6.8 to 7.10: mappings are keyed by their type, and the total of hits is an exact number. */
public final class Version6Step implements Step {
    private final SearchWalker walker = new SearchWalker(new Version6Rules());

    @Override
    public Conventions conventions(Conventions next) {
        return next.withIndexDefaults(Settings.of(Map.of("index.number_of_shards", 5)))
                .withOldRequests();
    }

    @Override
    public Reply around(Translation call, Treatment treatment) {
        call.rename("_source_include", "_source_includes")
                .rename("_source_exclude", "_source_excludes")
                .byDefault("rest_total_hits_as_int", "true");
        call.take("update_all_types");
        // A mapping that is put without a type in the path is a typeless one.
        boolean typeless = call.operation() == Operation.PUT_MAPPING
                && !call.has("type")
                && call.request().route().segments().size() <= 2;
        if (!typeless) {
            call.byDefault("include_type_name", "true");
        }
        return withoutWarnings(() -> treatment.apply(call));
    }

    @Override
    public Treatment treatment(Operation operation) {
        return switch (operation) {
            // The server itself
            case ROOT -> translated(call -> call.serveAsVersion("6.8.23"));
            case LICENSE, FEATURES -> SAME;
            case CONSOLE -> ABSENT;
            // Documents
            case GET_DOCUMENT, GET_SOURCE, MULTI_GET, INDEX_DOCUMENT, CREATE_DOCUMENT -> BY_CONVENTIONS;
            case UPDATE_DOCUMENT, DELETE_DOCUMENT, BULK -> BY_CONVENTIONS;
            // Searches
            case SEARCH, COUNT, EXPLAIN ->
                translated(call -> call.changeBody(walker::search).serve());
            case MULTI_SEARCH ->
                translated(call -> call.changeSearches(this::searchLines).serve());
            case SEARCH_TEMPLATE, MULTI_SEARCH_TEMPLATE ->
                translated(call -> call.changeRenderedSearches(walker::search).serve());
            case VALIDATE_QUERY ->
                translated(call -> call.changeWellFormedBody(walker::search).serve());
            case SCROLL, CLEAR_SCROLL, RENDER_TEMPLATE, TERM_VECTORS, MULTI_TERM_VECTORS, SEARCH_SHARDS -> SAME;
            case FIELD_CAPABILITIES, ANALYZE -> SAME;
            // Jobs and tasks
            case REINDEX, UPDATE_BY_QUERY, DELETE_BY_QUERY ->
                translated(call -> call.changeBody(walker::job).serve());
            case LIST_TASKS, GET_TASK, CANCEL_TASKS, RETHROTTLE -> SAME;
            case MIGRATE, DELETE_TASK, PAUSE_TASK, RESUME_TASK -> ABSENT;
            // Indices
            case CREATE_INDEX, ROLL_OVER, SHRINK_INDEX, SPLIT_INDEX, CLONE_INDEX ->
                translated(call -> call.changeBody(walker::indexDefinition).serve());
            case GET_INDEX, DELETE_INDEX, CLOSE_INDEX, OPEN_INDEX, GET_INDEX_SETTINGS, UPDATE_INDEX_SETTINGS -> SAME;
            case REFRESH, FLUSH, SYNCED_FLUSH, FORCE_MERGE, UPGRADE, UPGRADE_STATUS, CLEAR_CACHES -> SAME;
            case RESOLVE_INDEX, ADD_BLOCK -> ABSENT;
            // Mappings and aliases
            case UPDATE_ALIASES, PUT_ALIAS ->
                translated(call -> call.changeBody(walker::aliases).serve());
            case PUT_MAPPING, GET_MAPPING, TYPES_EXIST, GET_FIELD_MAPPING, GET_ALIASES, DELETE_ALIAS -> SAME;
            // Templates
            case PUT_LEGACY_TEMPLATE ->
                translated(call -> call.changeBody(this::template).serve());
            case GET_LEGACY_TEMPLATE, DELETE_LEGACY_TEMPLATE -> SAME;
            case PUT_INDEX_TEMPLATE, GET_INDEX_TEMPLATE, DELETE_INDEX_TEMPLATE, PUT_COMPONENT_TEMPLATE -> ABSENT;
            case GET_COMPONENT_TEMPLATE, DELETE_COMPONENT_TEMPLATE, SIMULATE_INDEX, SIMULATE_TEMPLATE -> ABSENT;
            // Scripts and pipelines
            case EXECUTE_SCRIPT ->
                translated(
                        call -> call.changeWellFormedBody(walker::scriptTrial).serve());
            case PUT_SCRIPT, GET_SCRIPT, DELETE_SCRIPT, PUT_PIPELINE, GET_PIPELINE, DELETE_PIPELINE -> SAME;
            case SIMULATE_PIPELINE, GROK_PATTERNS -> SAME;
            case PAINLESS_CONTEXT, SCRIPT_CONTEXTS, SCRIPT_LANGUAGES -> ABSENT;
            // Snapshots
            case PUT_REPOSITORY, GET_REPOSITORY, DELETE_REPOSITORY, VERIFY_REPOSITORY, CREATE_SNAPSHOT -> SAME;
            case GET_SNAPSHOT, SNAPSHOT_STATUS, DELETE_SNAPSHOT, RESTORE_SNAPSHOT -> SAME;
            case CLEAN_UP_REPOSITORY, CLONE_SNAPSHOT -> ABSENT;
            // The cluster
            case CLUSTER_HEALTH, CLUSTER_STATE, PENDING_TASKS, GET_CLUSTER_SETTINGS, UPDATE_CLUSTER_SETTINGS -> SAME;
            case REROUTE, EXPLAIN_ALLOCATION, REMOTE_CLUSTERS -> SAME;
            case EXCLUDE_VOTERS, CLEAR_VOTER_EXCLUSIONS, LIST_DANGLING, IMPORT_DANGLING, DELETE_DANGLING -> ABSENT;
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

    private SearchLines searchLines(SearchLines lines) {
        return new SearchLines(lines.header(), walker.search(lines.body()));
    }

    private JsonObject template(JsonObject template) {
        return JsonEdit.of(walker.indexDefinition(template))
                .rename("template", "index_patterns")
                .done();
    }

    /** The warnings of 7.10 speak of what this version still had. */
    private static Reply withoutWarnings(Supplier<Reply> handler) {
        RequestScope scope = RequestScope.current();
        return new RequestScope(scope.caller())
                .child(scope.caller(), scope.cancellation())
                .call(handler);
    }
}
