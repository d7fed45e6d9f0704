package dev.larch.node.persistent;

import dev.larch.cluster.service.ClusterService;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.node.tasks.RunningTask;
import dev.larch.node.tasks.TaskControl;
import dev.larch.node.tasks.TaskRegistry;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** One allocation of a persistent task to this node, from its start to the removal of the task. */
final class AllocatedRun implements TaskRun {
    private static final Logger LOG = LoggerFactory.getLogger(AllocatedRun.class);
    private static final Duration RETRY_PAUSE = Duration.ofMillis(200);
    private static final int MAX_STORE_ATTEMPTS = 25;

    private final PersistentTask started;
    private final JsonObject secrets;
    private final ClusterService service;
    private final Scheduler scheduler;
    private final RunningTask task;
    private final TaskControl control;
    private volatile boolean revoked;

    AllocatedRun(
            PersistentTask started,
            JsonObject secrets,
            ClusterService service,
            TaskRegistry registry,
            Scheduler scheduler) {
        this.started = started;
        this.secrets = secrets;
        this.service = service;
        this.scheduler = scheduler;
        RunningTask.Spec spec =
                new RunningTask.Spec(RunningTask.PERSISTENT, started.kind(), true, started.startMillis());
        this.task = registry.start(started.taskId(), spec, new RequestScope(started.creator()));
        this.control = task.steerFrom(started.control());
        Json lastStatus = started.status();
        if (lastStatus != null) {
            task.reportStatus(() -> lastStatus);
        }
    }

    long allocationId() {
        return started.assignment().allocationId();
    }

    /** Passes on what the cluster state now says of this allocation. */
    void follow(PersistentTask current) {
        assert current.assignment().allocationId() == allocationId() : "a run follows another allocation";
        control.set(current.control());
        if (current.cancelled() != null) {
            cancellation().cancel(current.cancelled());
        }
    }

    void revoke() {
        revoked = true;
        cancellation().cancel("the task no longer runs on this node");
    }

    void execute(PersistentTaskKind kind, ResultSink results, JobLedger ledger) {
        try (task) {
            task.describe(() -> kind.describe(started.params()));
            JsonObject outcome = outcomeOf(kind, ledger);
            if (!revoked) {
                store(results, outcome);
                persistently(() -> submit(new TaskChanges.FinishTask(started.id(), allocationId())));
            }
        } catch (LarchException failure) {
            if (!revoked) {
                LOG.warn("The task [{}] could not be finished", started.id(), failure);
            }
        }
    }

    private JsonObject outcomeOf(PersistentTaskKind kind, JobLedger ledger) {
        try {
            return JsonObject.of(
                    "response", task.scope().call(() -> ledger.record(this, () -> kind.run(this), reply -> reply)));
        } catch (RuntimeException | Error failure) {
            int status = LarchException.from(failure).status();
            if (status == 500) {
                // The result has no stack trace.
                LOG.atLevel(revoked ? Level.DEBUG : Level.WARN)
                        .setCause(failure)
                        .log("The task [{}] met an internal error", started.id());
            }
            return JsonObject.of("error", ErrorJson.describe(failure)).with("error_status", status);
        }
    }

    /** A task whose result has nowhere to go still ends; the log then has the result. */
    private void store(ResultSink results, JsonObject outcome) {
        for (int attempt = 1; ; attempt++) {
            confirmAllocation();
            try {
                results.store(task.info(true), allocationId(), outcome);
                return;
            } catch (LarchException failure) {
                if (attempt == MAX_STORE_ATTEMPTS || failure.status() == 400) {
                    LOG.warn("The result of task [{}] could not be stored: {}", started.id(), outcome, failure);
                    return;
                }
                scheduler.sleep(RETRY_PAUSE.multipliedBy(attempt));
            }
        }
    }

    @Override
    public void saveCheckpoint(JsonObject checkpoint) {
        Record change = new TaskChanges.SaveTaskCheckpoint(
                started.id(), allocationId(), checkpoint, task.info(true).status());
        try {
            persistently(() -> submit(change));
        } catch (LarchException failure) {
            if (failure.is(ErrorCode.RESOURCE_NOT_FOUND)) {
                revoke();
            }
            throw failure;
        }
    }

    /** As the node, since a cancelled run must still be able to record where it stopped. */
    private void submit(Record change) {
        RequestScope.ofNode()
                .run(() -> service.submitAcknowledged(change, ClusterService.DEFAULT_TIMEOUT, Duration.ZERO));
    }

    /** Tries until there is a master to take the change, for as long as the task is ours. */
    private void persistently(Runnable change) {
        while (true) {
            confirmAllocation();
            try {
                change.run();
                return;
            } catch (LarchException failure) {
                if (failure.status() < 500) {
                    throw failure;
                }
                scheduler.sleep(RETRY_PAUSE);
            }
        }
    }

    @Override
    public void confirmAllocation() {
        while (!revoked && service.masterId() == null) {
            scheduler.sleep(RETRY_PAUSE);
        }
        if (revoked) {
            throw ErrorCode.TASK_CANCELLED.error("the task [" + started.id() + "] no longer runs on this node");
        }
    }

    @Override
    public JsonObject params() {
        return started.params();
    }

    @Override
    public JsonObject secrets() {
        return secrets;
    }

    @Override
    public @Nullable JsonObject checkpoint() {
        return started.checkpoint();
    }

    @Override
    public boolean isRevoked() {
        return revoked;
    }

    @Override
    public RunningTask task() {
        return task;
    }

    @Override
    public TaskControl control() {
        return control;
    }
}
