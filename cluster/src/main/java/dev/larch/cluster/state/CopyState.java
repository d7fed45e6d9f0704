package dev.larch.cluster.state;

/** Where a shard copy is in its life. */
public enum CopyState {
    UNASSIGNED,
    /** Its node is opening it or filling it. */
    INITIALIZING,
    STARTED,
    /** It still serves while its successor initializes on another node. */
    RELOCATING
}
