package dev.larch.common.concurrent;

/** Where work runs. */
public enum Pool {
    /** Parsing and indexing documents. */
    WRITE,
    /** Searching and reading documents. */
    SEARCH,
    /** Refresh, flush, force merge, recovery and other upkeep that uses Lucene. */
    MANAGEMENT,
    /** Coordination, which mostly waits: a virtual thread, with no queue. */
    VIRTUAL
}
