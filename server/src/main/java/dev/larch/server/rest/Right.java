package dev.larch.server.rest;

/** What a user must be allowed to do to call an endpoint. */
public enum Right {
    /** Any authenticated user. */
    ANY,
    /** Reading the indices that the request names. */
    READ,
    /** Writing documents to the indices that the request names. */
    WRITE,
    /** Creating, changing or deleting the indices that the request names. */
    MANAGE,
    /** Looking at the cluster: its health, nodes and statistics. */
    MONITOR,
    /** Changing the cluster, or seeing what concerns all its indices. */
    ADMIN,
    /** Looking at the statistics of the indices that the request names, which reading them allows too. */
    STATISTICS
}
