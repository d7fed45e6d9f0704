package dev.larch.cluster.consensus;

/**
 * A follower as its leader sees it.
 *
 * @param syncedIndex the last entry that it has confirmed to this leader
 * @param silentMillis the time since it last answered
 */
public record FollowerProgress(long syncedIndex, long committedIndex, long silentMillis) {}
