package dev.larch.cluster.consensus.model;

import dev.larch.common.concurrent.Scheduler;
import java.time.Duration;

/** One run of a node. */
final class Host {
    final String nodeId;
    final Scheduler scheduler;
    final Duration electionTimeout;
    boolean crashed;

    Host(String nodeId, Scheduler scheduler, Duration electionTimeout) {
        this.nodeId = nodeId;
        this.scheduler = scheduler;
        this.electionTimeout = electionTimeout;
    }

    /** Runs a callback of the node, which must not block, outside the model's lock. */
    void tell(Runnable callback) {
        if (!crashed) {
            scheduler.after(Duration.ZERO, callback);
        }
    }
}
