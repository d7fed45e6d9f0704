package dev.larch.node.migration;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.CopyAnswer;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.migration.CopyProgress;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.freeze.MigrationRecord;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.persistent.TaskRun;
import dev.larch.node.repository.RunningSnapshot;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One run of a migration. Every copy builds the new index ahead, at the job's pace. Then the shards are frozen, the
 * copies catch up, the cluster state decides, and the shards follow. A run after a crash starts from the top: the
 * copies know how far they are, and the cluster state knows whether the switch was decided.
 */
final class MigrationJob {
    private static final Duration SNAPSHOT_WAIT = Duration.ofMillis(500);
    private static final Logger LOG = LoggerFactory.getLogger(MigrationJob.class);
    private static final int STEP = 10_000;
    private static final Duration TIMEOUT = ClusterService.DEFAULT_TIMEOUT;
    private static final Duration RETRY_AFTER = Duration.ofMillis(200);
    private static final int MAX_FAILED_ATTEMPTS = 100;
    private static final int MAX_ROUNDS_WITHOUT_GAIN = 20;

    private final ClusterService service;
    private final ShardCalls calls;
    private final ThreadPools pools;
    private final MigrationSpec spec;
    private final TaskRun run;
    private final MigrationProgress progress = new MigrationProgress();
    private final long startNanos;

    MigrationJob(ClusterService service, ShardCalls calls, ThreadPools pools, TaskRun run) {
        this.service = service;
        this.calls = calls;
        this.pools = pools;
        this.startNanos = run.control().nanos();
        this.spec = MigrationSpec.fromParams(run.params());
        this.run = run;
        run.task().reportStatus(() -> progress.status(run.control().orders()));
    }

    JsonObject execute() {
        if (spec.dryRun()) {
            tryDocuments();
            return result(false);
        }
        JsonObject result = run.checkpoint();
        if (result == null) {
            RuntimeException failure = null;
            try {
                migrate();
            } catch (RuntimeException thrown) {
                LOG.debug("The migration of [{}] has stopped, and tidies up", spec.index(), thrown);
                failure = thrown;
            }
            boolean switched = uncancelled(this::finish);
            if (failure != null && !switched && !run.cancellation().isCancelled()) {
                throw failure;
            }
            result = result(switched);
            run.saveCheckpoint(result);
        }
        uncancelled(this::forget);
        return result;
    }

    private void tryDocuments() {
        for (ShardId shard : shards()) {
            long after = -1;
            long left = Long.MAX_VALUE;
            while (left > 0 && !run.cancellation().isCancelled()) {
                long start = run.control().nanos();
                CopyProgress step =
                        calls.onPrimary(shard, new MigrationCalls.TryDocuments(spec.plan(), after, budget(1)), TIMEOUT);
                progress.add(shard, step);
                after = step.coveredSeqNo();
                // Writes that keep coming must not keep the run going.
                left = Math.min(step.remaining(), left - step.documents());
                run.control().awaitTurn(step.documents(), start, run.cancellation());
            }
        }
    }

    /** Returns when the switch is decided or a document does not fit. A copy that is out of reach means another try. */
    private void migrate() {
        for (int failures = 0; !progress.hasMisfits(); failures++) {
            run.confirmAllocation();
            try {
                MigrationRecord record = record(service.submit(new MigrationChanges.BeginAttempt(spec), TIMEOUT));
                if (record != null && record.attempt() != 0 && (record.isDecided() || attempt(record.attempt()))) {
                    return;
                }
                throw ErrorCode.UNAVAILABLE_SHARDS.error("the switch took so long that waiting writes gave it up");
            } catch (LarchException failure) {
                boolean passing =
                        failure.status() == 503 || failure.status() == 429 || ShardCalls.isCopyUnavailable(failure);
                if (!passing || failures >= MAX_FAILED_ATTEMPTS || !run.sleep(RETRY_AFTER)) {
                    throw failure;
                }
                LOG.debug("The migration of [{}] tries again", spec.index(), failure);
            }
        }
    }

    /** Returns false if the attempt was abandoned. */
    private boolean attempt(long attempt) {

        progress.enter(MigrationProgress.Phase.COPYING);
        followDecision();
        onPrimaries(new MigrationCalls.DropExpired());
        copyDocuments();
        for (int round = 0; round < 2 && !progress.hasMisfits(); round++) {
            onEveryCopy(new MigrationCalls.SettleCopy(spec, 0));
        }
        run.control().awaitResumed(run.cancellation());
        run.cancellation().throwIfCancelled();
        if (progress.hasMisfits()) {
            return true;
        }
        while (RunningSnapshot.holds(service.state(), spec.index())) {
            run.sleep(SNAPSHOT_WAIT);
            run.cancellation().throwIfCancelled();
        }
        progress.enter(MigrationProgress.Phase.SWITCHING);
        run.confirmAllocation();
        onPrimaries(new MigrationCalls.FreezeShard(attempt));
        onEveryCopy(new MigrationCalls.SettleCopy(spec, attempt));
        if (progress.hasMisfits()) {
            return true;
        }
        MigrationRecord record = record(service.submit(new MigrationChanges.DecideSwitch(spec, attempt), TIMEOUT));
        return record != null && record.isDecided();
    }

    /** Steps until little is left. If writes outrun the job, the rest is copied without the throttle. */
    private void copyDocuments() {
        long least = Long.MAX_VALUE;
        for (int roundsWithoutGain = 0; roundsWithoutGain < MAX_ROUNDS_WITHOUT_GAIN && !progress.hasMisfits(); ) {
            run.cancellation().throwIfCancelled();
            long start = run.control().nanos();
            int budget = budget(shards().size());
            List<CopyAnswer<CopyProgress>> steps = onEveryCopy(new MigrationCalls.CopyDocuments(spec, budget));
            long documents = 0;
            long remaining = 0;
            for (CopyAnswer<CopyProgress> answer : steps) {
                CopyProgress step = Objects.requireNonNull(answer.value());
                documents += answer.primary() ? step.documents() : 0;
                remaining += step.remaining() > budget ? step.remaining() : 0;
            }
            run.control().awaitTurn(documents, start, run.cancellation());
            if (remaining == 0) {
                return;
            }
            roundsWithoutGain = remaining < least ? 0 : roundsWithoutGain + 1;
            least = Math.min(least, remaining);
        }
    }

    /** About a second's worth of documents under a throttle. */
    private int budget(int shards) {
        double rate = run.control().orders().requestsPerSecond();
        return rate > 0 ? Math.clamp((long) (rate / shards), 1, STEP) : STEP;
    }

    /** Leaves the index whole in the old mapping or the new, however long that takes, and returns which. */
    private boolean finish() {
        progress.enter(MigrationProgress.Phase.FINISHING);
        while (true) {
            run.confirmAllocation();
            try {
                ClusterState state = service.submit(new MigrationChanges.EndMigration(spec, false), TIMEOUT);
                MigrationRecord record = record(state);
                boolean switched = record != null && record.isDecided();
                if (state.index(spec.index(), spec.indexUuid()) == null || followDecision()) {
                    calls.onEveryCopy(shardsIfAny(), new MigrationCalls.CleanUp());
                    return switched;
                }
            } catch (LarchException failure) {
                LOG.debug("The migration of [{}] cannot finish yet", spec.index(), failure);
            }
            pools.scheduler().sleep(RETRY_AFTER);
        }
    }

    /** Removes the record, however long that takes: while it is there, the index gets no snapshot. */
    private ClusterState forget() {
        while (true) {
            run.confirmAllocation();
            try {
                return service.submit(new MigrationChanges.EndMigration(spec, true), TIMEOUT);
            } catch (LarchException failure) {
                LOG.debug("The migration of [{}] cannot remove its record yet", spec.index(), failure);
            }
            pools.scheduler().sleep(RETRY_AFTER);
        }
    }

    private boolean followDecision() {
        return !onPrimaries(new MigrationCalls.FollowDecision(service.state().version()))
                .contains(false);
    }

    private List<Boolean> onPrimaries(Call<Boolean> call) {
        return pools.callAll(
                Pool.VIRTUAL,
                shardsIfAny().stream()
                        .<Supplier<Boolean>>map(shard -> () -> calls.onPrimary(shard, call, TIMEOUT))
                        .toList());
    }

    /** Every active copy must answer, and each shard must have its primary among them. */
    private List<CopyAnswer<CopyProgress>> onEveryCopy(Call<CopyProgress> call) {
        Set<ShardId> unanswered = new HashSet<>(shards());
        List<CopyAnswer<CopyProgress>> answers = calls.onEveryCopy(shards(), call);
        for (CopyAnswer<CopyProgress> answer : answers) {
            LarchException failure = answer.failure();
            if (failure != null) {
                throw failure;
            }
            if (answer.primary() && unanswered.remove(answer.shard())) {
                progress.add(answer.shard(), Objects.requireNonNull(answer.value()));
            }
        }
        if (!unanswered.isEmpty()) {
            throw ErrorCode.UNAVAILABLE_SHARDS.error(
                    "the primary of " + unanswered.iterator().next() + " is not active");
        }
        return answers;
    }

    private List<ShardId> shards() {
        IndexMetadata index = service.state().requireIndex(spec.index(), spec.indexUuid());
        if (index.closed()) {
            throw ErrorCode.INDEX_CLOSED.error("closed").withIndex(index.name(), index.uuid());
        }
        return ResolvedIndex.shardsOf(index);
    }

    private List<ShardId> shardsIfAny() {
        IndexMetadata index = service.state().index(spec.index(), spec.indexUuid());
        return index == null ? List.of() : ResolvedIndex.shardsOf(index);
    }

    /** Null also if an earlier run, which does not know yet that it has been replaced, has taken the record away. */
    private @Nullable MigrationRecord record(ClusterState state) {
        MigrationRecord record = MigrationRecord.of(state, spec.indexUuid());
        return record != null && record.id().equals(spec.id()) ? record : null;
    }

    /** A cancelled job must still thaw its shards. */
    private static <T> T uncancelled(Supplier<T> work) {
        RequestScope scope = RequestScope.current();
        return scope.child(scope.caller(), new Cancellation()).call(work);
    }

    private JsonObject result(boolean migrated) {
        return JsonObject.builder()
                .put("took", TimeUnit.NANOSECONDS.toMillis(run.control().nanos() - startNanos))
                .put("index", spec.index())
                .put("dry_run", spec.dryRun())
                .put("migrated", migrated)
                .putAll(progress.result())
                .putIfPresent("canceled", migrated ? null : run.cancellation().reason())
                .build();
    }
}
