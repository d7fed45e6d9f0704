package dev.larch.cluster.consensus;

/**
 * How many entries the logs of a node may hold. Each untrimmed entry takes heap, however small the entry is, so a limit
 * in bytes of log does not bound the heap.
 */
public record EntryBudget(long entries) {
    /** Below this, checkpoints would follow each other too closely. */
    private static final long SMALLEST_SHARE = 2_000;

    private static final long LARGEST_SHARE = 500_000;

    /** The limit of one log among so many. */
    public long shareOf(int members) {
        return Math.clamp(entries / Math.max(1, members), Math.min(SMALLEST_SHARE, entries), LARGEST_SHARE);
    }

    /** Whether the logs hold so much that entries must go even if few nodes have them. */
    public boolean isFarExceededBy(long held) {
        return held > 3 * entries;
    }
}
