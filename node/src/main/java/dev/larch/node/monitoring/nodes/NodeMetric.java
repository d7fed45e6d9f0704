package dev.larch.node.monitoring.nodes;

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
    INDEXING_PRESSURE
}
