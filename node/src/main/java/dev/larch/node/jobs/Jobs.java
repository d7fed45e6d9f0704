package dev.larch.node.jobs;

import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Setting;
import dev.larch.index.shard.ShardId;
import dev.larch.node.indices.IndexAccess;
import dev.larch.node.indices.ResolvedIndex;
import dev.larch.node.jobs.feed.RemoteScroller;
import dev.larch.node.jobs.run.JobRun;
import dev.larch.node.jobs.run.JobServices;
import dev.larch.node.jobs.spec.JobKind;
import dev.larch.node.jobs.spec.JobRequest;
import dev.larch.node.jobs.spec.JobSource;
import dev.larch.node.jobs.spec.JobSpec;
import dev.larch.node.jobs.walk.Walks;
import dev.larch.node.persistent.AttachedRun;
import dev.larch.node.persistent.PersistentTaskKind;
import dev.larch.node.persistent.PersistentTasks;
import dev.larch.node.persistent.TaskRun;
import dev.larch.node.search.Searches;
import dev.larch.node.tasks.RunningTask;
import dev.larch.node.tasks.TaskId;
import dev.larch.script.ScriptContext;
import java.util.List;

/** Reindex, update by query and delete by query: run for a waiting request, or started as a persistent task. */
public final class Jobs implements AutoCloseable {
    public static final List<Setting<?>> SETTINGS = List.of(RemoteScroller.ALLOWED_HOSTS);

    private final JobServices services;
    private final PersistentTasks persistent;
    private final Walks walks;

    public Jobs(JobServices services, PersistentTasks persistent) {
        this.services = services;
        this.persistent = persistent;
        this.walks = new Walks(services.core(), services.searches().shards());
        for (JobKind kind : JobKind.values()) {
            persistent.register(new PersistentJob(services, kind));
        }
    }

    /** Runs the job within the task of a request. */
    public JobRun.Result run(JobRequest request, double requestsPerSecond, RunningTask task) {
        JobSpec spec = check(request);
        task.describe(request::describe);
        TaskRun run = AttachedRun.of(request.toParams(), request.secrets(), task, requestsPerSecond);
        return persistent.ledger().record(run, new JobRun(services, spec, run)::execute, JobRun.Result::body);
    }

    /** Starts the job so that it survives a crash. What can be found wrong at once is thrown here. */
    public TaskId start(JobRequest request, double requestsPerSecond) {
        check(request);
        return persistent.start(
                request.kind().action(), null, request.toParams(), request.secrets(), requestsPerSecond);
    }

    private JobSpec check(JobRequest request) {
        JobSpec spec = JobSpec.parse(request);
        JobSource source = spec.source();
        List<ResolvedIndex> sources = List.of();
        if (source.remote() != null) {
            RemoteScroller.requireAllowed(source.remote(), services.core().settings());
        } else {
            services.searches().parseQuery(source.indices(), source.query());
            sources = services.indices().resolve(source.indices(), IndexAccess.READ);
            checkPreference(source, sources);
        }
        if (spec.destination() != null) {
            checkDestination(spec.destination().index(), sources);
        }
        if (spec.script() != null) {
            services.scripts().compile(spec.script(), ScriptContext.UPDATE);
        }
        return spec;
    }

    /** A job reads primaries, but like a search it does not start where its preference rules out every copy of a shard. */
    private void checkPreference(JobSource source, List<ResolvedIndex> sources) {
        String preference = source.preference();
        if (preference == null) {
            return;
        }
        ShardCalls calls = services.core().cluster().shardCalls();
        for (ResolvedIndex index : sources) {
            for (ShardId shard : Searches.shardsOf(index, source.routing(), preference)) {
                if (calls.nodesFor(shard, preference).isEmpty()) {
                    throw calls.noCopy(shard).with("preference", preference);
                }
            }
        }
    }

    private void checkDestination(String name, List<ResolvedIndex> sources) {
        IndexMetadata existing = services.indices().checkWritable(name);
        if (existing != null
                && sources.stream().anyMatch(source -> source.name().equals(existing.name()))) {
            throw LarchException.validation(
                    "reindex cannot write into an index its reading from [" + existing.name() + "]");
        }
    }

    @Override
    public void close() {
        walks.close();
    }

    private record PersistentJob(JobServices services, JobKind kind) implements PersistentTaskKind {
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
            return new JobRun(services, spec, run).execute().body();
        }
    }
}
