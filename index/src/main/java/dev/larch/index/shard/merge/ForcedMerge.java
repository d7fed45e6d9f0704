package dev.larch.index.shard.merge;

import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.Futures;
import java.io.IOException;
import java.time.Duration;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.MergePolicy;

/** A merge that somebody asked for, and that stops when their request is cancelled. */
public final class ForcedMerge {
    private static final Duration DRAIN_PAUSE = Duration.ofMillis(5);

    private ForcedMerge() {}

    public static void run(
            IndexWriter writer,
            CountingMergeScheduler merges,
            int maxSegments,
            boolean onlyExpungeDeletes,
            Cancellation cancellation)
            throws IOException {
        Runnable stopListening = cancellation.onCancel(() -> merges.setAborting(true));
        try {
            if (onlyExpungeDeletes) {
                writer.forceMergeDeletes();
            } else if (maxSegments > 0) {
                writer.forceMerge(maxSegments);
            } else {
                writer.maybeMerge();
            }
        } catch (IOException failure) {
            if (!(failure.getCause() instanceof MergePolicy.MergeAbortedException)) {
                throw failure;
            }
            // The merges that were queued behind the first one give up in their turn.
            while (writer.hasPendingMerges()) {
                Futures.sleep(DRAIN_PAUSE);
            }
        } finally {
            stopListening.run();
            merges.setAborting(false);
        }
    }
}
