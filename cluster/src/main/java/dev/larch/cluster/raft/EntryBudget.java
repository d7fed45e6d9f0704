package dev.larch.cluster.raft;

/**
 * How many entries the logs of a node may hold. Ratis keeps a record of each untrimmed entry on the heap, however small
 * the entry is, so a limit in bytes of log does not bound the heap.
 */
public record EntryBudget(long entries) {
    private static final int HEAP_BYTES_PER_ENTRY = 230;
    private static final int HEAP_PERCENT = 4;

    /** Below this, checkpoints would follow each other too closely. */
    private static final long SMALLEST_SHARE = 2_000;

    private static final long LARGEST_SHARE = 500_000;

    public static EntryBudget ofHeap(long heapBytes) {
        return new EntryBudget(heapBytes / 100 * HEAP_PERCENT / HEAP_BYTES_PER_ENTRY);
    }

    /** The limit of one log among so many. */
    long shareOf(int members) {
        return Math.clamp(entries / Math.max(1, members), Math.min(SMALLEST_SHARE, entries), LARGEST_SHARE);
    }

    /** Whether the logs hold so much that entries must go even if few nodes have them. */
    boolean isFarExceededBy(long held) {
        return held > 3 * entries;
    }
}
