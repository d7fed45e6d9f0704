package dev.larch.node.monitoring.figures;

/** The sections of the statistics of an index, a shard or the shards of a node. */
public enum IndexMetric {
    DOCS,
    STORE,
    INDEXING,
    GET,
    SEARCH,
    MERGE,
    REFRESH,
    FLUSH,
    WARMER,
    QUERY_CACHE,
    FIELDDATA,
    COMPLETION,
    SEGMENTS,
    TRANSLOG,
    REQUEST_CACHE,
    RECOVERY
}
