package dev.larch.node.indices;

/** Whether, in time, every node applied a change and enough copies of each shard that it concerns started. */
public record Acknowledgement(boolean acknowledged, boolean shardsAcknowledged) {}
