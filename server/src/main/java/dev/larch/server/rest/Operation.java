package dev.larch.server.rest;

import dev.larch.node.jobs.spec.JobKind;
import dev.larch.node.migration.Migrations;
import java.util.List;

/** What a request asks for: one constant for each built-in endpoint. Code that treats endpoints differently asks this. */
public enum Operation {
    // The server itself
    ROOT("cluster:monitor/main", Trait.RESCUES),
    LICENSE("cluster:monitor/xpack/license/get", Trait.RESCUES),
    FEATURES("cluster:monitor/xpack/info", Trait.RESCUES),
    CONSOLE("cluster:monitor/console", Trait.RESCUES),

    // Documents
    GET_DOCUMENT("indices:data/read/get", Trait.HOLDS_WHAT_IT_READS),
    GET_SOURCE("indices:data/read/get", Trait.HOLDS_WHAT_IT_READS),
    MULTI_GET("indices:data/read/mget", Trait.HOLDS_WHAT_IT_READS),
    INDEX_DOCUMENT("indices:data/write/index", Trait.STREAMS_BODY),
    CREATE_DOCUMENT("indices:data/write/index", Trait.STREAMS_BODY),
    UPDATE_DOCUMENT("indices:data/write/update"),
    DELETE_DOCUMENT("indices:data/write/delete", Trait.RESCUES),
    BULK("indices:data/write/bulk", Trait.STREAMS_BODY),

    // Searches
    SEARCH("indices:data/read/search", Trait.STOPS_WITH_CLIENT, Trait.HOLDS_WHAT_IT_READS),
    COUNT("indices:data/read/search", Trait.STOPS_WITH_CLIENT, Trait.HOLDS_WHAT_IT_READS),
    MULTI_SEARCH("indices:data/read/msearch", Trait.STOPS_WITH_CLIENT, Trait.HOLDS_WHAT_IT_READS),
    SCROLL("indices:data/read/scroll", Trait.STOPS_WITH_CLIENT, Trait.HOLDS_WHAT_IT_READS),
    CLEAR_SCROLL("indices:data/read/scroll/clear", Trait.RESCUES),
    SEARCH_TEMPLATE("indices:data/read/search/template", Trait.STOPS_WITH_CLIENT, Trait.HOLDS_WHAT_IT_READS),
    MULTI_SEARCH_TEMPLATE("indices:data/read/msearch/template", Trait.STOPS_WITH_CLIENT, Trait.HOLDS_WHAT_IT_READS),
    RENDER_TEMPLATE("indices:data/read/search/template", Trait.STOPS_WITH_CLIENT, Trait.HOLDS_WHAT_IT_READS),
    EXPLAIN("indices:data/read/explain", Trait.HOLDS_WHAT_IT_READS),
    VALIDATE_QUERY("indices:admin/validate/query"),
    TERM_VECTORS("indices:data/read/tv", Trait.HOLDS_WHAT_IT_READS),
    MULTI_TERM_VECTORS("indices:data/read/mtv", Trait.HOLDS_WHAT_IT_READS),
    SEARCH_SHARDS("indices:admin/shards/search_shards"),
    FIELD_CAPABILITIES("indices:data/read/field_caps"),
    ANALYZE("indices:admin/analyze", Trait.STOPS_WITH_CLIENT),

    // Jobs and tasks
    REINDEX(JobKind.REINDEX.action()),
    UPDATE_BY_QUERY(JobKind.UPDATE_BY_QUERY.action()),
    DELETE_BY_QUERY(JobKind.DELETE_BY_QUERY.action()),
    MIGRATE(Migrations.ACTION + "/start"),
    LIST_TASKS("cluster:monitor/tasks/lists", Trait.RESCUES),
    GET_TASK("cluster:monitor/task/get", Trait.RESCUES),
    DELETE_TASK("cluster:admin/tasks/delete", Trait.RESCUES),
    CANCEL_TASKS("cluster:admin/tasks/cancel", Trait.RESCUES),
    PAUSE_TASK("cluster:admin/tasks/pause", Trait.RESCUES),
    RESUME_TASK("cluster:admin/tasks/resume", Trait.RESCUES),
    RETHROTTLE("cluster:admin/reindex/rethrottle", Trait.RESCUES),

    // Indices
    CREATE_INDEX("indices:admin/create"),
    GET_INDEX("indices:admin/get", Trait.RESCUES),
    DELETE_INDEX("indices:admin/delete", Trait.RESCUES),
    CLOSE_INDEX("indices:admin/close", Trait.RESCUES),
    OPEN_INDEX("indices:admin/open"),
    RESOLVE_INDEX("indices:admin/resolve/index"),
    ROLL_OVER("indices:admin/rollover"),
    SHRINK_INDEX("indices:admin/resize"),
    SPLIT_INDEX("indices:admin/resize"),
    CLONE_INDEX("indices:admin/resize"),
    GET_INDEX_SETTINGS("indices:monitor/settings/get", Trait.RESCUES),
    UPDATE_INDEX_SETTINGS("indices:admin/settings/update", Trait.RESCUES),
    ADD_BLOCK("indices:admin/block/add", Trait.RESCUES),
    REFRESH("indices:admin/refresh", Trait.RESCUES),
    FLUSH("indices:admin/flush", Trait.RESCUES),
    SYNCED_FLUSH("indices:admin/synced_flush"),
    FORCE_MERGE("indices:admin/forcemerge"),
    UPGRADE("indices:admin/upgrade"),
    UPGRADE_STATUS("indices:monitor/upgrade", Trait.RESCUES),
    CLEAR_CACHES("indices:admin/cache/clear", Trait.RESCUES),

    // Mappings and aliases
    PUT_MAPPING("indices:admin/mapping/put"),
    GET_MAPPING("indices:admin/mappings/get"),
    TYPES_EXIST("indices:admin/types/exists"),
    GET_FIELD_MAPPING("indices:admin/mappings/fields/get"),
    GET_ALIASES("indices:admin/aliases/get"),
    UPDATE_ALIASES("indices:admin/aliases"),
    PUT_ALIAS("indices:admin/aliases"),
    DELETE_ALIAS("indices:admin/aliases"),

    // Templates
    PUT_LEGACY_TEMPLATE("indices:admin/template/put"),
    GET_LEGACY_TEMPLATE("indices:admin/template/get"),
    DELETE_LEGACY_TEMPLATE("indices:admin/template/delete", Trait.RESCUES),
    PUT_INDEX_TEMPLATE("indices:admin/index_template/put"),
    GET_INDEX_TEMPLATE("indices:admin/index_template/get"),
    DELETE_INDEX_TEMPLATE("indices:admin/index_template/delete", Trait.RESCUES),
    PUT_COMPONENT_TEMPLATE("cluster:admin/component_template/put"),
    GET_COMPONENT_TEMPLATE("cluster:admin/component_template/get"),
    DELETE_COMPONENT_TEMPLATE("cluster:admin/component_template/delete", Trait.RESCUES),
    SIMULATE_INDEX("indices:admin/index_template/simulate_index"),
    SIMULATE_TEMPLATE("indices:admin/index_template/simulate"),

    // Scripts and pipelines
    PUT_SCRIPT("cluster:admin/script/put"),
    GET_SCRIPT("cluster:admin/script/get"),
    DELETE_SCRIPT("cluster:admin/script/delete", Trait.RESCUES),
    EXECUTE_SCRIPT("cluster:admin/scripts/painless/execute"),
    PAINLESS_CONTEXT("cluster:admin/scripts/painless/context"),
    SCRIPT_CONTEXTS("cluster:admin/script_context/get"),
    SCRIPT_LANGUAGES("cluster:admin/script_language/get"),
    PUT_PIPELINE("cluster:admin/ingest/pipeline/put"),
    GET_PIPELINE("cluster:admin/ingest/pipeline/get"),
    DELETE_PIPELINE("cluster:admin/ingest/pipeline/delete", Trait.RESCUES),
    SIMULATE_PIPELINE("cluster:admin/ingest/pipeline/simulate"),
    GROK_PATTERNS("cluster:admin/ingest/processor/grok/get"),

    // Snapshots
    PUT_REPOSITORY("cluster:admin/repository/put"),
    GET_REPOSITORY("cluster:admin/repository/get"),
    DELETE_REPOSITORY("cluster:admin/repository/delete", Trait.RESCUES),
    VERIFY_REPOSITORY("cluster:admin/repository/verify"),
    CLEAN_UP_REPOSITORY("cluster:admin/repository/_cleanup"),
    CREATE_SNAPSHOT("cluster:admin/snapshot/create"),
    CLONE_SNAPSHOT("cluster:admin/snapshot/clone"),
    GET_SNAPSHOT("cluster:admin/snapshot/get"),
    SNAPSHOT_STATUS("cluster:admin/snapshot/status"),
    DELETE_SNAPSHOT("cluster:admin/snapshot/delete", Trait.RESCUES),
    RESTORE_SNAPSHOT("cluster:admin/snapshot/restore"),

    // The cluster
    CLUSTER_HEALTH("cluster:monitor/health", Trait.RESCUES),
    CLUSTER_STATE("cluster:monitor/state", Trait.RESCUES),
    PENDING_TASKS("cluster:monitor/task", Trait.RESCUES),
    GET_CLUSTER_SETTINGS("cluster:monitor/state", Trait.RESCUES),
    UPDATE_CLUSTER_SETTINGS("cluster:admin/settings/update", Trait.RESCUES),
    REROUTE("cluster:admin/reroute", Trait.RESCUES),
    EXPLAIN_ALLOCATION("cluster:monitor/allocation/explain", Trait.RESCUES),
    EXCLUDE_VOTERS("cluster:admin/voting_config/add_exclusions", Trait.RESCUES),
    CLEAR_VOTER_EXCLUSIONS("cluster:admin/voting_config/clear_exclusions", Trait.RESCUES),
    REMOTE_CLUSTERS("cluster:monitor/remote/info", Trait.RESCUES),
    LIST_DANGLING("cluster:admin/indices/dangling/list"),
    IMPORT_DANGLING("cluster:admin/indices/dangling/import"),
    DELETE_DANGLING("cluster:admin/indices/dangling/delete", Trait.RESCUES),

    // Monitoring
    NODES_INFO("cluster:monitor/nodes/info", Trait.RESCUES),
    NODES_STATS("cluster:monitor/nodes/stats", Trait.RESCUES),
    NODES_USAGE("cluster:monitor/nodes/usage", Trait.RESCUES),
    HOT_THREADS("cluster:monitor/nodes/hot_threads", Trait.RESCUES),
    CLUSTER_STATS("cluster:monitor/stats", Trait.RESCUES),
    METRICS("cluster:monitor/metrics", Trait.RESCUES),
    DIAGNOSE("cluster:monitor/diagnose", Trait.RESCUES),
    INDEX_STATS("indices:monitor/stats", Trait.RESCUES),
    SEGMENTS("indices:monitor/segments", Trait.RESCUES),
    RECOVERY("indices:monitor/recovery", Trait.RESCUES),
    SHARD_STORES("indices:monitor/shard_stores", Trait.RESCUES),

    // Tables
    CAT("cluster:monitor/cat", Trait.RESCUES),
    CAT_ALIASES("cluster:monitor/cat/aliases", Trait.RESCUES),
    CAT_ALLOCATION("cluster:monitor/cat/allocation", Trait.RESCUES),
    CAT_COUNT("cluster:monitor/cat/count", Trait.RESCUES),
    CAT_FIELDDATA("cluster:monitor/cat/fielddata", Trait.RESCUES),
    CAT_HEALTH("cluster:monitor/cat/health", Trait.RESCUES),
    CAT_INDICES("cluster:monitor/cat/indices", Trait.RESCUES),
    CAT_MASTER("cluster:monitor/cat/master", Trait.RESCUES),
    CAT_NODEATTRS("cluster:monitor/cat/nodeattrs", Trait.RESCUES),
    CAT_NODES("cluster:monitor/cat/nodes", Trait.RESCUES),
    CAT_PENDING_TASKS("cluster:monitor/cat/pending_tasks", Trait.RESCUES),
    CAT_PLUGINS("cluster:monitor/cat/plugins", Trait.RESCUES),
    CAT_RECOVERY("cluster:monitor/cat/recovery", Trait.RESCUES),
    CAT_REPOSITORIES("cluster:monitor/cat/repositories", Trait.RESCUES),
    CAT_SEGMENTS("cluster:monitor/cat/segments", Trait.RESCUES),
    CAT_SHARDS("cluster:monitor/cat/shards", Trait.RESCUES),
    CAT_SNAPSHOTS("cluster:monitor/cat/snapshots", Trait.RESCUES),
    CAT_TASKS("cluster:monitor/cat/tasks", Trait.RESCUES),
    CAT_TEMPLATES("cluster:monitor/cat/templates", Trait.RESCUES),
    CAT_THREAD_POOL("cluster:monitor/cat/thread_pool", Trait.RESCUES),
    CAT_WITNESSES("cluster:monitor/cat/witnesses", Trait.RESCUES),

    // What only the 2.4 dialect has
    PUT_INDEXED_SCRIPT("cluster:admin/script/put"),
    GET_INDEXED_SCRIPT("cluster:admin/script/get"),
    DELETE_INDEXED_SCRIPT("cluster:admin/script/delete", Trait.RESCUES),
    PUT_WARMER("indices:admin/warmers/put"),
    GET_WARMER("indices:admin/warmers/get"),
    DELETE_WARMER("indices:admin/warmers/delete", Trait.RESCUES),
    SEARCH_EXISTS("indices:data/read/exists"),
    SUGGEST("indices:data/read/suggest", Trait.HOLDS_WHAT_IT_READS),
    PERCOLATE("indices:data/read/percolate", Trait.HOLDS_WHAT_IT_READS),
    FIELD_STATS("indices:data/read/field_stats"),

    /** An API of Elasticsearch that Larch lacks, and refuses by name. */
    UNIMPLEMENTED("cluster:unimplemented"),

    /** Every endpoint of a plugin. The endpoint has the action name that the plugin gave it. */
    PLUGIN("plugin");

    /** A fact about an operation that decides how its requests are run. */
    enum Trait {
        /** A search or an analysis is of no use once its client has gone. Writes and jobs run to their end. */
        STOPS_WITH_CLIENT,
        /** It keeps all that it reads until it replies. Other operations, such as jobs, may read without end. */
        HOLDS_WHAT_IT_READS,
        /** Its body never becomes a tree. */
        STREAMS_BODY,
        /** An operator needs it to find out why the heap is full, or to free it. A lack of heap never refuses it. */
        RESCUES
    }

    private final String action;
    private final List<Trait> traits;

    Operation(String action, Trait... traits) {
        this.action = action;
        this.traits = List.of(traits);
    }

    /** The name that its requests have as tasks. Several operations may share one, so it is only for showing. */
    public String action() {
        return action;
    }

    boolean has(Trait trait) {
        return traits.contains(trait);
    }
}
