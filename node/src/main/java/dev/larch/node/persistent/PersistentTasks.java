package dev.larch.node.persistent;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Setting;
import dev.larch.node.tasks.RunningTask;
import dev.larch.node.tasks.TaskControl;
import dev.larch.node.tasks.TaskId;
import dev.larch.node.tasks.TaskInfo;
import dev.larch.node.tasks.TaskRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts and steers persistent tasks, runs those that are assigned to this node, and on the master places them. */
public final class PersistentTasks implements AutoCloseable {
    private static final Setting<Duration> RECHECK = Setting.duration(
                    "cluster.persistent_tasks.allocation.recheck_interval", "30s")
            .dynamic()
            .describe("How often an unassigned persistent task is offered to the nodes again.");
    public static final List<Setting<?>> SETTINGS = List.of(RECHECK);

    private static final Logger LOG = LoggerFactory.getLogger(PersistentTasks.class);
    private static final Duration CLOSE_WAIT = Duration.ofSeconds(10);
    private static final Duration MIN_RECHECK = Duration.ofMillis(100);

    private final ClusterService service;
    private final ThreadPools pools;
    private final Clock clock;
    private final TaskRegistry registry;
    private final ResultSink results;
    private final Map<String, PersistentTaskKind> kinds = new ConcurrentHashMap<>();
    private final TaskPlacement placement = new TaskPlacement(kinds);
    private final LocalRuns runs;
    private final AtomicBoolean placing = new AtomicBoolean();
    private final JobLedger ledger = new JobLedger();
    private ClusterState followed = ClusterState.EMPTY;
    private boolean allPlaced = true;
    private boolean closed;
    private @Nullable Future<?> recheck;

    public PersistentTasks(
            ClusterService service, ThreadPools pools, Clock clock, TaskRegistry registry, ResultSink results) {
        this.service = service;
        this.pools = pools;
        this.clock = clock;
        this.registry = registry;
        this.results = results;
        this.runs = new LocalRuns(service.localNode().ephemeralId(), this::launch);
        new TaskChanges(kinds, placement).registerWith(service);
        service.addListener((_, state) -> follow());
    }

    /** Call before the node starts. */
    public void register(PersistentTaskKind kind) {
        if (kinds.putIfAbsent(kind.name(), kind) != null) {
            throw new IllegalStateException("there are two kinds of task named [" + kind.name() + "]");
        }
        ledger.declare(kind.name());
    }

    /** The runs on this node, also of jobs that run within a request. */
    public JobLedger ledger() {
        return ledger;
    }

    /** Returns once the task is in the cluster state. Without an {@code id} of its own, it goes by its task id. */
    public TaskId start(
            String kind, @Nullable String id, JsonObject params, JsonObject secrets, double requestsPerSecond) {
        TaskId taskId = registry.newId();
        PersistentTask task = new PersistentTask(
                id == null ? taskId.toString() : id,
                taskId,
                kind,
                params,
                null,
                null,
                new PersistentTask.Assignment(0, null, null, "waiting for initial assignment"),
                new TaskControl.Orders(false, requestsPerSecond),
                null,
                RequestScope.current().caller(),
                clock.millis());
        service.submit(new TaskChanges.StartTask(task, secrets), ClusterService.DEFAULT_TIMEOUT);
        return taskId;
    }

    public void steer(String id, TaskControl.Change change) {
        service.submit(new TaskChanges.SteerTask(id, change, null), ClusterService.DEFAULT_TIMEOUT);
    }

    /** Asks the task to stop. The request is stored, so it holds across a crash. */
    public void cancel(String id, String reason) {
        TaskControl.Change none = new TaskControl.Change(null, null);
        service.submit(new TaskChanges.SteerTask(id, none, reason), ClusterService.DEFAULT_TIMEOUT);
    }

    /** Returns whether the task has ended within the timeout. */
    public boolean awaitEnd(String id, Duration timeout) {
        return service.await(state -> !PersistentTask.SECTION.has(state, id), timeout) != null;
    }

    /** The task as of its last checkpoint, for when no node can be asked about it. */
    public TaskInfo describe(PersistentTask task) {
        PersistentTaskKind kind = kinds.get(task.kind());
        return new TaskInfo(
                task.taskId(),
                Objects.requireNonNullElse(
                        task.assignment().node(), task.taskId().node()),
                RunningTask.PERSISTENT,
                task.kind(),
                kind == null ? "" : kind.describe(task.params()),
                task.status(),
                task.startMillis(),
                TimeUnit.MILLISECONDS.toNanos(Math.max(0, clock.millis() - task.startMillis())),
                true,
                null,
                task.creator().opaqueId(),
                task.creator().user());
    }

    /** Brings this node's runs, and on the master the assignments, into line with the cluster state. */
    public synchronized void follow() {
        if (closed) {
            return;
        }
        ClusterState before = followed;
        ClusterState state = service.state();
        followed = state;
        boolean tasksChanged = PersistentTask.SECTION.changed(before, state);
        if (tasksChanged) {
            runs.follow(before, state);
        }
        if (tasksChanged || !before.nodes().equals(state.nodes())) {
            allPlaced = PersistentTask.all(state).values().stream().allMatch(task -> task.isPlacedIn(state));
        }
        if (!allPlaced) {
            offerUnplaced(state);
        }
    }

    /** Whether a node is eligible may depend on anything, so a task without one is offered at every change. */
    private void offerUnplaced(ClusterState state) {
        if (service.isMaster() && placement.place(state) != state && placing.compareAndSet(false, true)) {
            pools.executor(Pool.VIRTUAL).execute(this::place);
        }
        if (recheck == null) {
            Duration interval = RECHECK.get(service.settings());
            recheck = pools.schedule(Collections.max(List.of(interval, MIN_RECHECK)), Pool.VIRTUAL, this::recheck);
        }
    }

    private LocalRuns.@Nullable Run launch(PersistentTask task, ClusterState state) {
        PersistentTaskKind kind = kinds.get(task.kind());
        if (kind == null) {
            return null;
        }
        JsonObject secrets = Objects.requireNonNullElse(TaskChanges.SECRETS.get(state, task.id()), JsonObject.EMPTY);
        AllocatedRun run = new AllocatedRun(task, secrets, service, registry, pools.scheduler());
        run.follow(task);
        return new LocalRuns.Run(
                run,
                CompletableFuture.runAsync(() -> run.execute(kind, results, ledger), pools.executor(Pool.VIRTUAL)));
    }

    private void place() {
        try {
            service.submitAcknowledged(new TaskChanges.PlaceTasks(), ClusterService.DEFAULT_TIMEOUT, Duration.ZERO);
        } catch (LarchException failure) {
            LOG.debug("Persistent tasks could not be placed; the next check tries again", failure);
            return;
        } finally {
            placing.set(false);
        }
        follow();
    }

    private synchronized void recheck() {
        recheck = null;
        follow();
    }

    /** Stops the runs without finishing their tasks, so that they go on after a restart or on another node. */
    @Override
    public void close() {
        List<LocalRuns.Run> stopping;
        synchronized (this) {
            closed = true;
            stopping = runs.all();
        }
        stopping.forEach(each -> each.allocation().revoke());
        for (LocalRuns.Run each : stopping) {
            Futures.await(pools.scheduler().completeOnTimeout(each.ended().handle((_, _) -> true), false, CLOSE_WAIT));
        }
    }
}
