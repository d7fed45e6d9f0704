package dev.larch.node.jobs;

import dev.larch.cluster.service.ClusterService;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Setting;
import dev.larch.node.jobs.spec.JobConventions;
import dev.larch.node.jobs.spec.JobKind;
import dev.larch.node.jobs.spec.JobRequest;
import dev.larch.node.persistent.api.TaskResults;
import dev.larch.node.tasks.RunningTask;
import dev.larch.node.tasks.TaskControl;
import dev.larch.node.tasks.TaskRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;

/** On the master, deletes the task results that have been kept long enough. */
public final class ResultRetention implements AutoCloseable {
    private static final Setting<Duration> RETENTION = Setting.duration("tasks.results.retention", "30d")
            .dynamic()
            .describe("How long the result of a finished task is kept; -1 keeps it until it is deleted.");
    private static final Setting<Duration> INTERVAL = Setting.duration("tasks.results.cleanup_interval", "10m")
            .describe("How often results past their retention are looked for.");
    public static final List<Setting<?>> SETTINGS = List.of(RETENTION, INTERVAL);

    private final ClusterService service;
    private final Clock clock;
    private final TaskRegistry registry;
    private final Jobs jobs;
    private final Future<?> schedule;

    public ResultRetention(ClusterService service, ThreadPools pools, Clock clock, TaskRegistry registry, Jobs jobs) {
        this.service = service;
        this.clock = clock;
        this.registry = registry;
        this.jobs = jobs;
        Duration interval = INTERVAL.get(service.settings());
        if (!interval.isPositive()) {
            throw LarchException.illegalArgument("[" + INTERVAL.key() + "] must be more than zero");
        }
        this.schedule = pools.every(interval, Pool.VIRTUAL, this::sweep);
    }

    private void sweep() {
        Duration retention = RETENTION.get(service.settings());
        if (retention.isNegative() || service.state().index(TaskResults.INDEX) == null || !service.isMaster()) {
            return;
        }
        JsonObject before = JsonObject.of("lt", clock.millis() - retention.toMillis());
        JobRequest request = JobRequest.of(
                JobKind.DELETE_BY_QUERY,
                JsonObject.of("index", TaskResults.INDEX).with("conflicts", "proceed"),
                JsonObject.of("query", JsonObject.of("range", JsonObject.of(TaskResults.COMPLETED_AT, before))),
                JobConventions.NATIVE);
        RunningTask.Spec kind = RunningTask.Spec.transport("cluster:admin/tasks/cleanup", true);
        try (RunningTask task = registry.start(kind, RequestScope.current())) {
            task.scope().run(() -> jobs.run(request, TaskControl.UNLIMITED, task));
        }
    }

    @Override
    public void close() {
        schedule.cancel(false);
    }
}
