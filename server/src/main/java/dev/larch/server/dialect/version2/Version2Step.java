package dev.larch.server.dialect.version2;

import static dev.larch.server.dialect.step.Treatment.BY_CONVENTIONS;
import static dev.larch.server.dialect.step.Treatment.BY_OWN_ROUTE;
import static dev.larch.server.dialect.step.Treatment.Untouched.ABSENT;
import static dev.larch.server.dialect.step.Treatment.Untouched.SAME;
import static dev.larch.server.dialect.step.Treatment.translated;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ContentFormat;
import dev.larch.search.rewrite.SearchWalker;
import dev.larch.server.dialect.step.Step;
import dev.larch.server.dialect.step.Translation;
import dev.larch.server.dialect.step.Treatment;
import dev.larch.server.dialect.version2.endpoints.RemovedScriptRoutes;
import dev.larch.server.dialect.version2.endpoints.RemovedSearchRoutes;
import dev.larch.server.dialect.version2.search.OldSearchRules;
import dev.larch.server.dialect.version2.warmers.WarmerRoutes;
import dev.larch.server.dialect.version2.warmers.WarmerStore;
import dev.larch.server.rest.Conventions;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Routes;
import org.jspecify.annotations.Nullable;

/** From Elasticsearch 2.4, with the forms of 1.x that do not clash with it, to 6.8. */
public final class Version2Step implements Step {
    private final Routes ownRoutes = new Routes();
    private final Routes sharedRoutes;
    private final SearchWalker walker;
    private final Version2Searches searches;
    private final Version2Indices indices;
    private final Version2Aliases aliases;
    private final Version2Tables tables;

    /** {@code next} makes requests in the version that this step leads to. */
    public Version2Step(Routes sharedRoutes, InnerRequests next, WarmerStore warmers) {
        this.sharedRoutes = sharedRoutes;
        this.walker = new SearchWalker(new OldSearchRules(
                template -> next.call("POST", "/_render/template", template).object("template_output")));
        this.searches = new Version2Searches(walker);
        this.indices = new Version2Indices(walker, warmers);
        this.aliases = new Version2Aliases(next);
        this.tables = new Version2Tables(next);
        WarmerRoutes.register(ownRoutes, warmers, next, walker);
        RemovedSearchRoutes.register(ownRoutes, next, walker);
        RemovedScriptRoutes.register(ownRoutes, next);
    }

    @Override
    public Conventions conventions(Conventions next) {
        return next.withIndexDefaults(OldSettings.MAPPING_DEFAULTS)
                .withReplies(Conventions.ReplyStyle.FLAGS)
                .withEarlierUpdateChange(Version2Documents::updateBody);
    }

    @Override
    public Routes.@Nullable Route ownRoute(RawRequest request) {
        return ownRoutes.find(request.method(), request.segments());
    }

    @Override
    public RawRequest beforeRouting(RawRequest request) {
        RawRequest typed =
                request.declaresFormat() ? request : request.withBody(ContentFormat.JSON.mediaType(), request.body());
        return Version2Paths.rewrite(typed, sharedRoutes);
    }

    @Override
    public Reply around(Translation call, Treatment treatment) {
        Version2Parameters.translate(call);
        try {
            return treatment.apply(call);
        } catch (LarchException failure) {
            throw switch (failure.code()) {
                case RESOURCE_ALREADY_EXISTS -> alreadyExists(failure);
                case INDEX_CLOSED -> failure.withStatus(403);
                default -> failure;
            };
        }
    }

    @Override
    public Treatment treatment(Operation operation) {
        return switch (operation) {
            // The server itself
            case ROOT -> translated(call -> call.serveAsVersion("2.4.6"));
            case LICENSE, FEATURES, CONSOLE -> ABSENT;
            // Documents
            case GET_DOCUMENT, GET_SOURCE, INDEX_DOCUMENT, CREATE_DOCUMENT, DELETE_DOCUMENT, BULK -> BY_CONVENTIONS;
            case MULTI_GET -> translated(Version2Documents::multiGet);
            case UPDATE_DOCUMENT -> translated(Version2Documents::update);
            // Searches
            case SEARCH -> translated(searches::search);
            case COUNT -> translated(searches::count);
            case MULTI_SEARCH -> translated(searches::multiSearch);
            case SCROLL, CLEAR_SCROLL -> translated(Version2Searches::scroll);
            case SEARCH_TEMPLATE, RENDER_TEMPLATE -> translated(searches::template);
            case MULTI_SEARCH_TEMPLATE -> translated(searches::multiTemplate);
            case EXPLAIN -> translated(searches::explain);
            case VALIDATE_QUERY -> translated(searches::validate);
            case ANALYZE -> translated(Version2Analysis::analyze);
            case TERM_VECTORS, MULTI_TERM_VECTORS, SEARCH_SHARDS -> SAME;
            case FIELD_CAPABILITIES -> ABSENT;
            // Jobs and tasks
            case REINDEX, UPDATE_BY_QUERY, DELETE_BY_QUERY ->
                translated(call -> call.changeBody(walker::job).serve());
            case LIST_TASKS, CANCEL_TASKS -> translated(Version2Cluster::tasks);
            case GET_TASK, RETHROTTLE -> SAME;
            case MIGRATE, DELETE_TASK, PAUSE_TASK, RESUME_TASK -> ABSENT;
            // Indices
            case CREATE_INDEX -> translated(indices::create);
            case GET_INDEX -> translated(indices::get);
            case UPDATE_INDEX_SETTINGS -> translated(Version2Indices::updateSettings);
            case DELETE_INDEX, CLOSE_INDEX, OPEN_INDEX, GET_INDEX_SETTINGS, REFRESH, FLUSH, SYNCED_FLUSH -> SAME;
            case FORCE_MERGE, UPGRADE, UPGRADE_STATUS, CLEAR_CACHES -> SAME;
            case RESOLVE_INDEX, ROLL_OVER, SHRINK_INDEX, SPLIT_INDEX, CLONE_INDEX, ADD_BLOCK -> ABSENT;
            // Mappings and aliases
            case PUT_MAPPING -> translated(Version2Mappings::put);
            case GET_MAPPING -> translated(Version2Mappings::get);
            case GET_FIELD_MAPPING -> translated(Version2Mappings::getFields);
            case GET_ALIASES -> translated(aliases::get);
            case UPDATE_ALIASES, PUT_ALIAS ->
                translated(call -> call.changeBody(walker::aliases).serve());
            case TYPES_EXIST, DELETE_ALIAS -> SAME;
            // Templates
            case PUT_LEGACY_TEMPLATE -> translated(indices::putTemplate);
            case GET_LEGACY_TEMPLATE -> translated(Version2Indices::getTemplates);
            case DELETE_LEGACY_TEMPLATE -> SAME;
            case PUT_INDEX_TEMPLATE, GET_INDEX_TEMPLATE, DELETE_INDEX_TEMPLATE, PUT_COMPONENT_TEMPLATE -> ABSENT;
            case GET_COMPONENT_TEMPLATE, DELETE_COMPONENT_TEMPLATE, SIMULATE_INDEX, SIMULATE_TEMPLATE -> ABSENT;
            // Scripts and pipelines
            case PUT_SCRIPT, GET_SCRIPT, DELETE_SCRIPT, EXECUTE_SCRIPT, PAINLESS_CONTEXT, SCRIPT_CONTEXTS -> ABSENT;
            case SCRIPT_LANGUAGES, PUT_PIPELINE, GET_PIPELINE, DELETE_PIPELINE, SIMULATE_PIPELINE -> ABSENT;
            case GROK_PATTERNS -> ABSENT;
            // Snapshots
            case PUT_REPOSITORY, GET_REPOSITORY, DELETE_REPOSITORY, VERIFY_REPOSITORY, CREATE_SNAPSHOT -> SAME;
            case GET_SNAPSHOT, SNAPSHOT_STATUS, DELETE_SNAPSHOT, RESTORE_SNAPSHOT -> SAME;
            case CLEAN_UP_REPOSITORY, CLONE_SNAPSHOT -> ABSENT;
            // The cluster
            case CLUSTER_HEALTH -> translated(Version2Cluster::health);
            case CLUSTER_STATE, PENDING_TASKS, GET_CLUSTER_SETTINGS, UPDATE_CLUSTER_SETTINGS, REROUTE -> SAME;
            case EXPLAIN_ALLOCATION, EXCLUDE_VOTERS, CLEAR_VOTER_EXCLUSIONS, REMOTE_CLUSTERS, LIST_DANGLING -> ABSENT;
            case IMPORT_DANGLING, DELETE_DANGLING -> ABSENT;
            // Monitoring
            case NODES_STATS, INDEX_STATS -> translated(Version2Statistics::indices);
            case RECOVERY -> translated(Version2Statistics::recovery);
            case NODES_INFO, HOT_THREADS, CLUSTER_STATS, SEGMENTS, SHARD_STORES -> SAME;
            case NODES_USAGE, METRICS, DIAGNOSE -> ABSENT;
            // Tables
            case CAT_ALIASES -> translated(Version2Tables::aliases);
            case CAT_ALLOCATION, CAT_COUNT, CAT_HEALTH, CAT_MASTER, CAT_NODEATTRS, CAT_PENDING_TASKS ->
                translated(Version2Tables::padded);
            case CAT_REPOSITORIES, CAT_SEGMENTS, CAT_SNAPSHOTS, CAT_TASKS, CAT_TEMPLATES, CAT_WITNESSES ->
                translated(Version2Tables::padded);
            case CAT_FIELDDATA -> translated(tables::fielddata);
            case CAT_INDICES -> translated(Version2Tables::indices);
            case CAT_NODES -> translated(Version2Tables::nodes);
            case CAT_PLUGINS -> translated(Version2Tables::plugins);
            case CAT_RECOVERY -> translated(Version2Tables::recovery);
            case CAT_SHARDS -> translated(Version2Tables::shards);
            case CAT_THREAD_POOL -> translated(tables::threadPools);
            case CAT -> SAME;
            // What 5.0 and 6.0 removed
            case PUT_INDEXED_SCRIPT, GET_INDEXED_SCRIPT, DELETE_INDEXED_SCRIPT, PUT_WARMER, GET_WARMER -> BY_OWN_ROUTE;
            case DELETE_WARMER, SEARCH_EXISTS, SUGGEST, PERCOLATE, FIELD_STATS -> BY_OWN_ROUTE;
            // What is not built in
            case UNIMPLEMENTED, PLUGIN -> SAME;
        };
    }

    private static LarchException alreadyExists(LarchException failure) {
        LarchException old = ErrorCode.INDEX_ALREADY_EXISTS.error(failure.reason());
        failure.details().forEach(old::with);
        return old;
    }
}
