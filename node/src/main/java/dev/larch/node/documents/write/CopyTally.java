package dev.larch.node.documents.write;

/** The copies that a shard should have, those that were active at a write, and whether the write forced a refresh. */
public record CopyTally(int total, int successful, boolean forcedRefresh) {
    static final CopyTally NONE = new CopyTally(0, 0, false);
}
