package dev.larch.node.access;

/** What a request does with an index. Blocks and rights are checked against it. */
public enum IndexAccess {
    /** Reads documents. */
    READ,
    /** Writes documents. */
    WRITE,
    /** Reads settings, mappings or aliases. */
    METADATA_READ,
    /** Changes the index itself, or merges it. */
    METADATA_WRITE,
    /** Refreshes or flushes it, which no block prevents. */
    UPKEEP,
    /** Deletes the index, which a block for lack of disk space allows. */
    DELETE,
    /** Changes the blocks of the index, which no block of the index prevents. */
    UNBLOCK,
    /** Reads health or statistics, which no block prevents. */
    MONITOR
}
