package dev.larch.node.migration;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.CopyAnswer;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.RandomIds;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.unit.ByteSizes;
import dev.larch.index.migration.MigrationPlan;
import dev.larch.index.shard.ShardMigration;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.persistent.AttachedRun;
import dev.larch.node.persistent.PersistentTask;
import dev.larch.node.persistent.PersistentTaskKind;
import dev.larch.node.persistent.PersistentTasks;
import dev.larch.node.persistent.TaskRun;
import dev.larch.node.tasks.RunningTask;
import dev.larch.node.tasks.TaskId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;

/** Changes of mapping that index the documents of a live index again. Each runs as a persistent task. */
public final class Migrations {
    public static final String ACTION = MigrationSpec.ACTION;

    private final ClusterService service;
    private final ShardCalls calls;
    private final ThreadPools pools;
    private final Names names;
    private final Indices indices;
    private final PersistentTasks tasks;
    private final RandomGenerator random;

    public Migrations(
            ClusterService service,
            ShardCalls calls,
            ThreadPools pools,
            Names names,
            Indices indices,
            PersistentTasks tasks,
            RandomGenerator random) {
        this.service = service;
        this.calls = calls;
        this.pools = pools;
        this.names = names;
        this.indices = indices;
        this.tasks = tasks;
        this.random = random;
        MigrationChanges.register(service, indices::pendingSchemaOf);
        tasks.register(new Kind());
    }

    /** Starts a migration or a dry run. What can be found wrong without reading documents is thrown here. */
    public TaskId start(String index, MigrationPlan plan, boolean dryRun, double requestsPerSecond) {
        return tasks.start(ACTION, null, check(index, plan, dryRun).toParams(), JsonObject.EMPTY, requestsPerSecond);
    }

    /** A dry run within the task of a request, which leaves no trace. */
    public JsonObject dryRun(String index, MigrationPlan plan, double requestsPerSecond, RunningTask task) {
        MigrationSpec spec = check(index, plan, true);
        task.describe(spec::describe);
        return execute(AttachedRun.of(spec.toParams(), JsonObject.EMPTY, task, requestsPerSecond));
    }

    private MigrationSpec check(String name, MigrationPlan plan, boolean dryRun) {
        IndexSelection selection = IndexSelection.of(name);
        List<ResolvedIndex> found = names.resolve(selection, IndexAccess.METADATA_WRITE);
        if (found.size() != 1) {
            throw LarchException.illegalArgument(
                    "a migration takes one index, but [" + name + "] names " + found.size());
        }
        // A result shows values of documents, and a rename changes them.
        names.resolve(selection, IndexAccess.READ);
        if (!dryRun) {
            names.resolve(selection, IndexAccess.WRITE);
        }
        IndexMetadata index = found.getFirst().metadata();
        plan.applyTo(indices.schemaOf(index));
        requireRoom(calls.onEveryCopy(ResolvedIndex.shardsOf(index), new MigrationCalls.MeasureRoom()));
        return new MigrationSpec(RandomIds.next(random), index.name(), index.uuid(), plan, dryRun);
    }

    static void requireRoom(List<CopyAnswer<ShardMigration.Room>> copies) {
        Map<String, Long> neededByNode = new HashMap<>();
        for (CopyAnswer<ShardMigration.Room> copy : copies) {
            ShardMigration.Room room = copy.value();
            long needed = room == null ? 0 : neededByNode.merge(copy.nodeId(), room.neededBytes(), Long::sum);
            if (room != null && needed > room.freeBytes()) {
                throw LarchException.illegalArgument("node [" + copy.nodeId() + "] has ["
                        + ByteSizes.format(room.freeBytes()) + "] of disk free, but the migration needs at least ["
                        + ByteSizes.format(needed) + "] there to build the new index beside the old");
            }
        }
    }

    private JsonObject execute(TaskRun run) {
        return new MigrationJob(service, calls, pools, run).execute();
    }

    private final class Kind implements PersistentTaskKind {
        @Override
        public String name() {
            return ACTION;
        }

        @Override
        public void validate(JsonObject params, ClusterState state) {
            MigrationSpec spec = MigrationSpec.fromParams(params);
            for (PersistentTask task : PersistentTask.all(state).values()) {
                MigrationSpec other = task.kind().equals(ACTION) ? MigrationSpec.fromParams(task.params()) : null;
                if (other != null && !other.dryRun() && other.indexUuid().equals(spec.indexUuid())) {
                    throw ErrorCode.RESOURCE_ALREADY_EXISTS.error(
                            "index [" + spec.index() + "] is being migrated by task [" + task.taskId() + "]");
                }
            }
        }

        @Override
        public String describe(JsonObject params) {
            return MigrationSpec.fromParams(params).describe();
        }

        @Override
        public JsonObject run(TaskRun run) {
            return execute(run);
        }
    }
}
