package dev.larch.node.monitoring;

import dev.larch.common.text.Scalars;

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
    RECOVERY;

    /** Its key in a reply. */
    String key() {
        return this == MERGE ? "merges" : Scalars.nameOf(this);
    }
}
