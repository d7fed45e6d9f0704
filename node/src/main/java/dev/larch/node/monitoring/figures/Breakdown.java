package dev.larch.node.monitoring.figures;

/** How far a sum over shard copies is broken down. */
public enum Breakdown {
    NONE,
    INDICES,
    SHARDS
}
