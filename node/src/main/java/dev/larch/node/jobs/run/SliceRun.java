package dev.larch.node.jobs.run;

import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.LarchException;
import dev.larch.node.jobs.feed.DocumentFeed;
import dev.larch.node.jobs.progress.Counter;
import dev.larch.node.jobs.progress.JobStatus;
import dev.larch.node.jobs.progress.SliceProgress;
import dev.larch.node.jobs.progress.Tally;
import dev.larch.node.jobs.spec.JobSpec;
import dev.larch.node.tasks.TaskControl;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** One slice of a job: read a batch, write it, wait its turn. The next batch is read and transformed during the write. */
final class SliceRun {
    private final JobRun job;
    private final JobSpec spec;
    private final int number;
    private final ThreadPools pools;
    private final long startNanos;
    private final long seenAtStart;
    private volatile SliceProgress progress;
    private volatile Step lastStep;
    private volatile @Nullable String cancelled;
    private long seenAtCheckpoint;
    private long checkpointNanos;

    /** The last batch, which the throttle measures from. Its documents are scaled to the whole job's rate. */
    private record Step(double documents, long startNanos) {}

    SliceRun(JobRun job, ThreadPools pools, int number, SliceProgress start) {
        this.job = job;
        this.spec = job.spec();
        this.number = number;
        this.pools = pools;
        this.startNanos = nanos();
        this.lastStep = new Step(0, startNanos);
        this.checkpointNanos = startNanos;
        this.progress = start;
        this.seenAtStart = start.tally().get(Counter.SEEN);
        this.seenAtCheckpoint = seenAtStart;
    }

    SliceProgress progress() {
        return progress;
    }

    JobStatus status(boolean asSlice) {
        Tally tally = progress.tally();
        Step step = lastStep;
        TaskControl.Orders orders = job.control().orders();
        double rate = orders.requestsPerSecond();
        double speed = (tally.get(Counter.SEEN) - seenAtStart) * 1e9 / Math.max(1, nanos() - startNanos);
        double share = rate == TaskControl.UNLIMITED ? rate : rate / job.sliceCount();
        return new JobStatus(
                tally,
                asSlice ? number : null,
                new TaskControl.Orders(orders.paused(), share),
                cancelled,
                job.control().remainingNanos(step.documents(), step.startNanos()),
                share == TaskControl.UNLIMITED ? speed : Math.min(speed, share),
                List.of());
    }

    /** Returns false if the feed has lost its place. */
    boolean run(SliceReader reader) {
        Cancellation cancellation = RequestScope.current().cancellation();
        Future<Optional<SliceReader.Prepared>> ahead = null;
        try {
            while (!job.isStopping() && progress.tally().written() < progress.quota()) {
                Optional<SliceReader.Prepared> next = ahead == null ? prepare(reader) : Futures.await(ahead);
                if (next.isEmpty() || next.get().batch().seen() == 0) {
                    return next.isPresent();
                }
                boolean waited = awaitTurn(cancellation);
                cancellation.throwIfCancelled();
                if (waited && job.isStopping()) {
                    break;
                }
                ahead = spec.isLimited() ? null : pools.submit(Pool.VIRTUAL, () -> prepare(reader));
                write(next.get());
            }
        } catch (LarchException failure) {
            if (!cancellation.isCancelled()) {
                throw failure;
            }
            cancelled = cancellation.reason();
        } finally {
            lastStep = new Step(0, nanos());
            settle(ahead);
        }
        return true;
    }

    private Optional<SliceReader.Prepared> prepare(SliceReader reader) {
        long allowed = progress.quota() - progress.tally().written();
        return reader.next((int) Math.min(spec.source().batchSize(), allowed));
    }

    /** The feed must be quiet before it is closed; what it would have given no longer matters. */
    private static void settle(@Nullable Future<?> ahead) {
        try {
            if (ahead != null) {
                Futures.await(ahead);
            }
        } catch (RuntimeException _) {
            // Either it has been thrown already, or the slice ended before that batch was needed.
        }
    }

    /** Returns whether there was a pause or a throttle to wait for. */
    private boolean awaitTurn(Cancellation cancellation) {
        Step step = lastStep;
        long wait = job.control().remainingNanos(step.documents(), step.startNanos());
        boolean paused = job.control().orders().paused();
        long unrecorded = progress.tally().get(Counter.SEEN) - seenAtCheckpoint;
        boolean overdue = paused || wait > JobRun.CHECKPOINT_NANOS - (nanos() - checkpointNanos);
        if (unrecorded >= JobRun.CHECKPOINT_DOCUMENTS || (unrecorded > 0 && overdue)) {
            job.saveCheckpoint();
            seenAtCheckpoint += unrecorded;
            checkpointNanos = nanos();
        }
        long throttled = job.control().awaitTurn(step.documents(), step.startNanos(), cancellation);
        progress = progress.with(progress.tally().plus(Counter.THROTTLED_NANOS, throttled));
        return paused || wait > 0;
    }

    private void write(SliceReader.Prepared prepared) {
        DocumentFeed.Batch batch = prepared.batch();
        lastStep = new Step((double) prepared.writes().size() * job.sliceCount(), nanos());
        boolean mayRepeat = job.mayRepeatWrites(progress.tally().get(Counter.SEEN) - seenAtStart, batch.places());
        Tally tally = progress.tally()
                .plus(job.write(prepared.writes(), mayRepeat))
                .plus(Counter.BATCHES, 1)
                .plus(Counter.SEEN, batch.seen())
                .plus(Counter.NOOPS, batch.seen() - prepared.writes().size())
                .plus(Counter.SEARCH_RETRIES, batch.retries());
        if (batch.total() != null && spec.source().remote() != null) {
            tally = tally.with(Counter.TOTAL, Math.min(batch.total(), spec.maxDocs()));
        }
        SliceProgress next = new SliceProgress(tally, batch.places(), progress.quota());
        assert next.follows(progress) : "slice " + number + " goes back";
        assert tally.written() <= progress.quota() : "slice " + number + " has written more than its share";
        progress = next;
    }

    private long nanos() {
        return pools.scheduler().nanos();
    }
}
