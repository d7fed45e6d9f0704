package dev.larch.node.jobs.run;

import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.json.JsonObject;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.node.jobs.progress.JobCheckpoint;
import dev.larch.node.jobs.progress.JobStatus;
import dev.larch.node.jobs.progress.Place;
import dev.larch.node.jobs.progress.Tally;
import dev.larch.node.jobs.spec.JobSpec;
import dev.larch.node.persistent.TaskRun;
import dev.larch.node.tasks.RunningTask;
import dev.larch.node.tasks.TaskControl;
import dev.larch.node.tasks.TaskRegistry;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One run of a reindex, update by query or delete by query, from its start or from a checkpoint to its reply. */
public final class JobRun {
    /** A slice saves a checkpoint when it has got this far or this long past the last one. */
    static final long CHECKPOINT_DOCUMENTS = 20_000;

    static final long CHECKPOINT_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final JobSpec spec;
    private final TaskRun run;
    private final JobOpening opening;
    private final SliceReaders readers;
    private final JobWriter writer;
    private final TaskRegistry tasks;
    private final ThreadPools pools;
    private final String walk;
    private final ReentrantLock checkpointing = new ReentrantLock();
    private volatile JobCheckpoint opened = new JobCheckpoint(0, List.of(), List.of(), Map.of());
    private volatile List<SliceRun> slices = List.of();
    private volatile boolean stopping;
    private volatile long repeatable;
    private volatile boolean resumed;
    private @Nullable JobCheckpoint lastSaved;

    /** What a job answers, and the status that goes with it. */
    public record Result(int status, JsonObject body) {}

    JobRun(
            JobSpec spec,
            TaskRun run,
            JobOpening opening,
            SliceReaders readers,
            JobWriter writer,
            TaskRegistry tasks,
            ThreadPools pools) {
        this.spec = spec;
        this.run = run;
        this.opening = opening;
        this.readers = readers;
        this.writer = writer;
        this.tasks = tasks;
        this.pools = pools;
        this.walk = opening.newWalk();
    }

    Result execute() {
        try {
            JsonObject saved = run.checkpoint();
            if (saved == null) {
                enter(opening.begin(spec, walk));
            } else {
                // A scroll starts over, so all that its earlier runs did is unrecorded.
                boolean scrolled = spec.source().isScrolled();
                resume(
                        JobCheckpoint.fromJson(saved),
                        scrolled
                                ? Long.MAX_VALUE
                                : CHECKPOINT_DOCUMENTS + spec.source().batchSize());
            }
            while (!runSlices() && writer.failures().isEmpty()) {
                resume(snapshot(), 0);
            }
        } finally {
            if (!run.isRevoked()) {
                opening.close(walk);
            }
        }
        if (spec.refresh() && !run.isRevoked()) {
            uncancellable(writer::refresh);
        }
        return result();
    }

    private void resume(JobCheckpoint checkpoint, long unrecorded) {
        resumed = true;
        repeatable = unrecorded;
        writer.restore(checkpoint.destinations());
        // Even a job that was cancelled while it was down has to find out how far it had got.
        enter(uncancellable(() -> opening.resume(spec, walk, checkpoint, unrecorded)));
    }

    private void enter(JobCheckpoint checkpoint) {
        opened = checkpoint;
        stopping = false;
        slices = IntStream.range(0, checkpoint.slices().size())
                .mapToObj(number ->
                        new SliceRun(this, pools, number, checkpoint.slices().get(number)))
                .toList();
        run.task().reportStatus(() -> status().toStatusJson());
        saveCheckpoint();
    }

    /** Returns false if the walks must be opened again. */
    private boolean runSlices() {
        List<Supplier<Boolean>> pieces = IntStream.range(0, slices.size())
                .<Supplier<Boolean>>mapToObj(number -> () -> slices.size() == 1 ? runSlice(number) : runAsChild(number))
                .toList();
        return !pools.callAll(Pool.VIRTUAL, pieces).contains(false);
    }

    private boolean runAsChild(int number) {
        Cancellation own = new Cancellation();
        Runnable unlink = run.cancellation()
                .onCancel(() -> own.cancel(String.valueOf(run.cancellation().reason())));
        RequestScope scope = RequestScope.current();
        RunningTask.Spec kind = RunningTask.Spec.transport(spec.kind().action(), true);
        try (RunningTask child = tasks.start(kind, scope.child(scope.caller(), own))) {
            SliceRun slice = slices.get(number);
            child.describe(() -> "slice " + number + " of " + slices.size());
            child.reportStatus(() -> slice.status(true).toStatusJson());
            return child.scope().call(() -> runSlice(number));
        } finally {
            unlink.run();
        }
    }

    private boolean runSlice(int number) {
        boolean ended = false;
        try (SliceReader reader = readers.open(spec, walk, number, opened)) {
            ended = slices.get(number).run(reader);
            return ended;
        } finally {
            if (!ended) {
                stopping = true;
            }
        }
    }

    /** A batch that has begun is written whole even if the job is cancelled, so that the counters stay exact. */
    Tally write(List<WriteRequest> writes, boolean mayRepeat) {
        run.confirmAllocation();
        int known = writer.destinations().size();
        Tally tally = uncancellable(() -> writer.write(writes, spec.abortOnConflict() && !mayRepeat));
        if (!writer.failures().isEmpty()) {
            stopping = true;
        }
        if (writer.destinations().size() > known && !spec.kind().writesInPlace()) {
            saveCheckpoint();
        }
        return tally;
    }

    /** Whether a reindex may have copied these documents before, in which case a conflict is no reason to stop. */
    boolean mayRepeatWrites(long seenInThisRun, List<Place> places) {
        return resumed
                && !spec.kind().writesInPlace()
                && (seenInThisRun < repeatable
                        || IntStream.range(0, places.size())
                                .anyMatch(shard -> places.get(shard).position()
                                        > opened.shards().get(shard).mark()));
    }

    void saveCheckpoint() {
        checkpointing.lock();
        try {
            JobCheckpoint checkpoint =
                    spec.source().isScrolled() ? opened.with(opened.slices(), writer.destinations()) : snapshot();
            assert lastSaved == null || checkpoint.follows(lastSaved) : "a checkpoint goes back";
            run.saveCheckpoint(checkpoint.toJson());
            lastSaved = checkpoint;
        } finally {
            checkpointing.unlock();
        }
    }

    private JobCheckpoint snapshot() {
        return opened.with(slices.stream().map(SliceRun::progress).toList(), writer.destinations());
    }

    private JobStatus status() {
        List<SliceRun> current = slices;
        return JobStatus.sum(
                current.stream().map(slice -> slice.status(current.size() > 1)).toList(),
                run.control().orders(),
                run.cancellation().reason());
    }

    private Result result() {
        List<JsonObject> failures = writer.failures();
        JsonObject body = JsonObject.builder()
                .put(
                        "took",
                        TimeUnit.NANOSECONDS.toMillis(run.task().info(false).runningNanos()))
                .put("timed_out", false)
                .putAll(status().toReplyJson(spec.kind()))
                .put("failures", failures)
                .build();
        int status = failures.stream()
                .mapToInt(failure -> failure.fields("failure").integer("status", 500))
                .max()
                .orElse(200);
        return new Result(status, body);
    }

    private static <T> T uncancellable(Supplier<T> work) {
        RequestScope scope = RequestScope.current();
        return scope.child(scope.caller(), new Cancellation()).call(work);
    }

    JobSpec spec() {
        return spec;
    }

    TaskControl control() {
        return run.control();
    }

    int sliceCount() {
        return opened.slices().size();
    }

    boolean isStopping() {
        return stopping;
    }
}
