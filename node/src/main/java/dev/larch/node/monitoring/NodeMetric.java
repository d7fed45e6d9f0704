package dev.larch.node.monitoring;

import dev.larch.common.text.Scalars;

/** The sections of a node's statistics. */
public enum NodeMetric {
    INDICES,
    OS,
    PROCESS,
    JVM,
    THREAD_POOL,
    FS,
    TRANSPORT,
    HTTP,
    BREAKER,
    SCRIPT,
    DISCOVERY,
    INGEST,
    ADAPTIVE_SELECTION,
    SCRIPT_CACHE,
    INDEXING_PRESSURE;

    /** Its key in a reply. */
    String key() {
        return this == BREAKER ? "breakers" : Scalars.nameOf(this);
    }
}
