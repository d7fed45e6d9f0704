package dev.larch.cluster.call;

/** Two nodes keep a connection for each lane, so that a large request delays neither a vote nor a log entry. */
public enum Lane {
    /** Small messages on which leadership depends. */
    CONTROL,
    /** Log entries and heartbeats. */
    LOG,
    /** Shard files. */
    FILES,
    REQUESTS
}
