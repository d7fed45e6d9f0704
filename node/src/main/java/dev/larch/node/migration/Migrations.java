package dev.larch.node.migration;

import dev.larch.cluster.shards.CopyAnswer;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Uuids;
import dev.larch.common.unit.ByteSizes;
import dev.larch.index.migration.MigrationPlan;
import dev.larch.index.shard.ShardMigration;
import dev.larch.node.core.NodeCore;
import dev.larch.node.indices.IndexAccess;
import dev.larch.node.indices.IndexSelection;
import dev.larch.node.indices.Indices;
import dev.larch.node.indices.ResolvedIndex;
import dev.larch.node.persistent.AttachedRun;
import dev.larch.node.persistent.PersistentTask;
import dev.larch.node.persistent.PersistentTaskKind;
import dev.larch.node.persistent.PersistentTasks;
import dev.larch.node.persistent.TaskRun;
import dev.larch.node.tasks.RunningTask;
import dev.larch.node.tasks.TaskId;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;

/** Changes of mapping that index the documents of a live index again. Each runs as a persistent task. */
public final class Migrations implements AutoCloseable {
    public static final String ACTION = "indices:admin/migrate";

    private static final Duration LEFTOVER_CHECK = Duration.ofMinutes(1);

    private final NodeCore core;
    private final Indices indices;
    private final PersistentTasks tasks;
    private final Future<?> leftoverChecks;

    public Migrations(NodeCore core, Indices indices, PersistentTasks tasks) {
        this.core = core;
        this.indices = indices;
        this.tasks = tasks;
        MigrationChanges.register(core.cluster().service(), indices);
        MigrationCalls.register(core);
        tasks.register(new Kind(core));
        this.leftoverChecks = core.pools().every(LEFTOVER_CHECK, Pool.VIRTUAL, this::discardLeftovers);
    }

    /** Whether the index has its new mapping while some shard may still have the segments of the old one. */
    public static boolean isSwitching(ClusterState state, String indexName) {
        IndexMetadata index = state.index(indexName);
        MigrationRecord record = index == null ? null : MigrationRecord.of(state, index.uuid());
        return record != null && record.isDecided();
    }

    /** Starts a migration or a dry run. What can be found wrong without reading documents is thrown here. */
    public TaskId start(String index, MigrationPlan plan, boolean dryRun, double requestsPerSecond) {
        return tasks.start(ACTION, null, check(index, plan, dryRun).toParams(), JsonObject.EMPTY, requestsPerSecond);
    }

    /** A dry run within the task of a request, which leaves no trace. */
    public JsonObject dryRun(String index, MigrationPlan plan, double requestsPerSecond, RunningTask task) {
        MigrationSpec spec = check(index, plan, true);
        task.describe(spec::describe);
        return new MigrationJob(core, AttachedRun.of(spec.toParams(), JsonObject.EMPTY, task, requestsPerSecond))
                .execute();
    }

    private MigrationSpec check(String name, MigrationPlan plan, boolean dryRun) {
        IndexSelection selection = IndexSelection.of(name);
        List<ResolvedIndex> found = indices.resolve(selection, IndexAccess.METADATA_WRITE);
        if (found.size() != 1) {
            throw LarchException.illegalArgument(
                    "a migration takes one index, but [" + name + "] names " + found.size());
        }
        // A result shows values of documents, and a rename changes them.
        indices.resolve(selection, IndexAccess.READ);
        if (!dryRun) {
            indices.resolve(selection, IndexAccess.WRITE);
        }
        IndexMetadata index = found.getFirst().metadata();
        plan.applyTo(indices.schemaOf(index));
        requireRoom(core.cluster()
                .shardCalls()
                .onEveryCopy(ResolvedIndex.shardsOf(index), new MigrationCalls.MeasureRoom()));
        return new MigrationSpec(Uuids.random(), index.name(), index.uuid(), plan, dryRun);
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

    /** A copy that was out of reach when a migration was given up still has the files. */
    private void discardLeftovers() {
        for (ShardCopy copy : core.cluster().localShards().copies()) {
            ShardMigration migration = copy.shard().migration();
            boolean running = core.state()
                    .section(MigrationRecord.SECTION)
                    .containsKey(copy.id().indexUuid());
            if (!running && migration.frozenBy() == 0 && migration.hasFiles()) {
                var _ = core.pools().schedule(Duration.ZERO, Pool.MANAGEMENT, migration::discard);
            }
        }
    }

    @Override
    public void close() {
        leftoverChecks.cancel(false);
    }

    private record Kind(NodeCore core) implements PersistentTaskKind {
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
            return new MigrationJob(core, run).execute();
        }
    }
}
