package dev.larch.index.shard.merge;

import java.io.IOException;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.apache.lucene.index.FilterMergePolicy;
import org.apache.lucene.index.MergePolicy;
import org.apache.lucene.index.MergeTrigger;
import org.apache.lucene.index.SegmentCommitInfo;
import org.apache.lucene.index.SegmentInfos;
import org.jspecify.annotations.Nullable;

/**
 * Puts merges off while a shard is being rewritten, as by an update or delete by query. Its old segments are about to
 * empty and go for free, and a merge now would copy documents that are deleted a moment later.
 */
public final class PatientMergePolicy extends FilterMergePolicy {
    public static final Duration PAUSE = Duration.ofSeconds(3);

    private static final int MIN_NEWLY_DELETED = 10_000;
    private static final int SHARE_OF_SHARD = 10;
    private static final int MAX_SEGMENTS = 30;

    private final LongSupplier nanoClock;
    private final Runnable askAgainLater;
    private long deletedBefore = Long.MAX_VALUE;
    private long pausedUntil;

    /** {@code askAgainLater} must have the writer look for merges once {@link #PAUSE} has passed. */
    public PatientMergePolicy(MergePolicy policy, LongSupplier nanoClock, Runnable askAgainLater) {
        super(policy);
        this.nanoClock = nanoClock;
        this.askAgainLater = askAgainLater;
        this.pausedUntil = nanoClock.getAsLong();
    }

    /** Lucene calls this under the writer's lock. */
    @Override
    public @Nullable MergeSpecification findMerges(MergeTrigger trigger, SegmentInfos segments, MergeContext context)
            throws IOException {
        long deleted = 0;
        for (SegmentCommitInfo segment : segments) {
            deleted += context.numDeletedDocs(segment);
        }
        long now = nanoClock.getAsLong();
        if (deleted - deletedBefore >= Math.max(MIN_NEWLY_DELETED, segments.totalMaxDoc() / SHARE_OF_SHARD)) {
            pausedUntil = now + PAUSE.toNanos();
            askAgainLater.run();
        }
        deletedBefore = deleted;
        boolean paused = pausedUntil - now > 0 && segments.size() <= MAX_SEGMENTS;
        return paused ? null : super.findMerges(trigger, segments, context);
    }
}
