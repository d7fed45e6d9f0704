package dev.larch.index.shard.stats;

/**
 * The figures of one copy of a shard. Counts start when the copy is opened.
 *
 * @param documents Lucene documents, nested ones included, as of the last reopen of the real-time reader
 */
public record ShardStats(
        long documents,
        long deletedDocuments,
        long storeBytes,
        int segmentCount,
        Writes writes,
        Activity foundGets,
        Activity missingGets,
        Refreshes refreshes,
        Activity flushes,
        long periodicFlushes,
        Merges merges,
        LogPlace log) {

    /** How often something was done, and how long that took in all. */
    public record Activity(long count, long millis) {}

    /** Writes, and the memory that those not yet in a segment take. */
    public record Writes(
            Activity indexed,
            Activity deleted,
            long current,
            long failed,
            long noopUpdates,
            long writerBytes,
            long versionMapBytes) {}

    /** Reopens of any reader, those that searches saw, and the requests that wait for the next. */
    public record Refreshes(Activity all, Activity external, int listeners) {}

    /** Merges that run now, and those that have ended. */
    public record Merges(
            long current,
            long currentDocuments,
            long currentBytes,
            Activity total,
            long totalDocuments,
            long totalBytes) {}

    /** Where the copy stands in its log, and how much of that no commit holds yet. */
    public record LogPlace(
            long position, long maxSeqNo, long primaryTerm, long uncommittedWrites, long uncommittedBytes) {}
}
