package dev.larch.node.jobs;

import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Setting;
import dev.larch.node.jobs.feed.RemoteScroller;
import dev.larch.node.jobs.run.JobRun;
import dev.larch.node.jobs.run.JobRunner;
import dev.larch.node.jobs.spec.JobKind;
import dev.larch.node.jobs.spec.JobRequest;
import dev.larch.node.jobs.spec.JobSpec;
import dev.larch.node.persistent.AttachedRun;
import dev.larch.node.persistent.PersistentTaskKind;
import dev.larch.node.persistent.PersistentTasks;
import dev.larch.node.persistent.TaskRun;
import dev.larch.node.tasks.RunningTask;
import dev.larch.node.tasks.TaskId;
import java.util.List;

/** Reindex, update by query and delete by query: run for a waiting request, or started as a persistent task. */
public final class Jobs {
    public static final List<Setting<?>> SETTINGS = List.of(RemoteScroller.ALLOWED_HOSTS);

    private final JobChecks checks;
    private final JobRunner runner;
    private final PersistentTasks persistent;

    public Jobs(JobChecks checks, JobRunner runner, PersistentTasks persistent) {
        this.checks = checks;
        this.runner = runner;
        this.persistent = persistent;
        for (JobKind kind : JobKind.values()) {
            persistent.register(new PersistentJob(runner, kind));
        }
    }

    /** Runs the job within the task of a request. */
    public JobRun.Result run(JobRequest request, double requestsPerSecond, RunningTask task) {
        JobSpec spec = checks.check(request);
        task.describe(request::describe);
        TaskRun run = AttachedRun.of(request.toParams(), request.secrets(), task, requestsPerSecond);
        return persistent.ledger().record(run, () -> runner.run(spec, run), JobRun.Result::body);
    }

    /** Starts the job so that it survives a crash. What can be found wrong at once is thrown here. */
    public TaskId start(JobRequest request, double requestsPerSecond) {
        checks.check(request);
        return persistent.start(
                request.kind().action(), null, request.toParams(), request.secrets(), requestsPerSecond);
    }

    private record PersistentJob(JobRunner runner, JobKind kind) implements PersistentTaskKind {
        @Override
        public String name() {
            return kind.action();
        }

        @Override
        public String describe(JsonObject params) {
            return JobRequest.fromParams(kind, params, JsonObject.EMPTY).describe();
        }

        @Override
        public JsonObject run(TaskRun run) {
            JobSpec spec = JobSpec.parse(JobRequest.fromParams(kind, run.params(), run.secrets()));
            return runner.run(spec, run).body();
        }
    }
}
