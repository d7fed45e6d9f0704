package dev.larch.node.search;

/** How a search goes over its shards. */
public enum SearchType {
    QUERY_THEN_FETCH,
    /** Scores with term statistics that are summed over all shards first. */
    DFS_QUERY_THEN_FETCH,
    /** A scroll whose first reply has no hits, and whose pages then have {@code size} hits from every shard. */
    SCAN
}
