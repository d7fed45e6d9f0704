package dev.larch.cluster.service;

import java.time.Duration;

/**
 * How long a change of the cluster state may wait.
 *
 * @param master for a master, and for a turn in its queue
 * @param acknowledge for the other nodes to apply the change, and for shards to start
 */
public record ChangeTimeouts(Duration master, Duration acknowledge) {
    public static final ChangeTimeouts DEFAULT =
            new ChangeTimeouts(ClusterService.DEFAULT_TIMEOUT, ClusterService.DEFAULT_TIMEOUT);
}
