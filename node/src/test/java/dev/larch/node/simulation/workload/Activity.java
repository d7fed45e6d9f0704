package dev.larch.node.simulation.workload;

import dev.larch.common.concurrent.Deadline;

/** Something that users do to the cluster while it is harmed, and what must be true of it afterwards. */
interface Activity {
    /** Makes requests until about the end, and waits for their answers. Several activities run side by side. */
    void perform(Deadline end);

    /** Runs once the cluster is green and its copies have been compared. */
    default void check(Holdings holdings) {}
}
