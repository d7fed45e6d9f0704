package dev.larch.cluster.consensus.model;

import java.time.Duration;

/** Who reaches whom, by node id. A node that does not reach itself is paused: none of its timeouts runs out. */
public interface Links {
    boolean reaches(String fromId, String toId);

    /** How long the next message takes. */
    Duration delay(String fromId, String toId);
}
