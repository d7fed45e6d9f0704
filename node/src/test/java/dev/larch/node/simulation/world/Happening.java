package dev.larch.node.simulation.world;

/** What a simulation counts. A run of many seeds in which one of these never happens has not tested what it claims to. */
public enum Happening {
    LARGE_CLUSTER,
    SINGLE_NODE,
    ENCODED_CALLS,

    ACKNOWLEDGED_WRITE,
    REFUSED_WRITE,
    UNANSWERED_WRITE,
    READ,
    EXPIRED_DOCUMENT,
    FINISHED_UPDATE_BY_QUERY,
    FINISHED_REINDEX,
    SWITCHED_MIGRATION,
    MOVED_TASK,
    FINISHED_MOVE,
    CHANGE_OF_REPLICAS,
    FLUSH,
    MASTER_ELECTION,
    PRIMARY_ELECTION,
    COMPARED_COPY,

    SHUTDOWN,
    KILL,
    POWER_CUT,
    CRASH_AT_DISK_OPERATION,
    CRASH_OF_ALL,
    LOST_DISK_CHANGE,
    PAUSE,
    PARTITION,
    ONE_WAY_PARTITION,
    SLOW_NETWORK,
    DROPPED_MESSAGE,
    SLOW_DISK,
    CLOCK_JUMP
}
