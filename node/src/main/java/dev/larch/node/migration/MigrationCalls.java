package dev.larch.node.migration;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.ErrorCode;
import dev.larch.index.migration.CopyProgress;
import dev.larch.index.migration.MigrationPlan;
import dev.larch.index.shard.ShardMigration;
import dev.larch.index.shard.definition.ShardSchema;
import dev.larch.index.shard.entry.ExpireUpTo;
import dev.larch.index.shard.entry.FreezeWrites;
import dev.larch.node.freeze.FrozenShards;
import java.time.Clock;

/** What a migration asks of the copies of its shards. */
final class MigrationCalls {
    private MigrationCalls() {}

    static void register(ShardCalls calls, ClusterService service, FrozenShards frozen, Clock clock) {
        calls.register(
                MeasureRoom.class,
                Pool.MANAGEMENT,
                (_, copy) -> copy.shard().migration().room());
        calls.register(
                TryDocuments.class,
                Pool.MANAGEMENT,
                (call, copy) -> copy.shard().migration().check(call.plan(), call.afterSeqNo(), call.budget()));
        calls.register(
                CopyDocuments.class,
                Pool.MANAGEMENT,
                (call, copy) -> copy.shard()
                        .migration()
                        .step(call.spec().id(), call.spec().plan(), call.budget()));
        calls.register(SettleCopy.class, Pool.MANAGEMENT, SettleCopy::run);
        calls.register(DropExpired.class, Pool.MANAGEMENT, (call, copy) -> call.run(copy, clock.millis()));
        calls.register(FreezeShard.class, Pool.MANAGEMENT, FreezeShard::run);
        calls.register(FollowDecision.class, Pool.VIRTUAL, (call, copy) -> call.run(copy, service, frozen));
        calls.register(CleanUp.class, Pool.MANAGEMENT, CleanUp::run);
    }

    record MeasureRoom() implements Call<ShardMigration.Room> {}

    record TryDocuments(MigrationPlan plan, long afterSeqNo, int budget) implements Call<CopyProgress> {}

    record CopyDocuments(MigrationSpec spec, int budget) implements Call<CopyProgress> {}

    /** With an attempt other than 0, the copy must be frozen by it, and so ends up complete. */
    record SettleCopy(MigrationSpec spec, long attempt) implements Call<CopyProgress> {
        CopyProgress run(ShardCopy copy) {
            copy.awaitLatest();
            ShardMigration migration = copy.shard().migration();
            if (attempt != 0 && migration.frozenBy() != attempt) {
                throw ErrorCode.UNAVAILABLE_SHARDS.error("shard " + copy.id() + " no longer waits for this switch");
            }
            return migration.settle(spec.id(), spec.plan());
        }
    }

    /** A document that has expired should not stop a migration by not fitting. */
    record DropExpired() implements Call<Boolean> {
        boolean run(ShardCopy copy, long nowMillis) {
            return copy.shard().holdsExpired(nowMillis)
                    && copy.append(new ExpireUpTo(nowMillis)).isEmpty();
        }
    }

    record FreezeShard(long attempt) implements Call<Boolean> {
        boolean run(ShardCopy copy) {
            ShardSchema schema = copy.shard().versionedSchema();
            copy.append(new FreezeWrites(
                    attempt, schema.mappingVersion(), schema.schema().mapping().toJson()));
            return true;
        }
    }

    /** The answer is whether the shard takes writes again. */
    record FollowDecision(long stateVersion) implements Call<Boolean> {
        boolean run(ShardCopy copy, ClusterService service, FrozenShards frozen) {
            copy.awaitLatest();
            return service.await(state -> state.version() >= stateVersion, ClusterService.DEFAULT_TIMEOUT) != null
                    && frozen.follow(copy);
        }
    }

    /** Waits for the copy to apply the decision, and then frees the disk of whichever index lost. */
    record CleanUp() implements Call<Boolean> {
        boolean run(ShardCopy copy) {
            copy.awaitLatest();
            copy.shard().migration().discard();
            copy.flush();
            return true;
        }
    }
}
