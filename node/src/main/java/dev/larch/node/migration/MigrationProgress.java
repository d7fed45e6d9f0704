package dev.larch.node.migration;

import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.index.migration.CopyProgress;
import dev.larch.index.migration.Misfit;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.tasks.TaskControl;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How far a migration has come, going by the primaries. The job writes it, and the task API reads it. */
final class MigrationProgress {
    private final Map<ShardId, CopyProgress> byShard = new HashMap<>();
    private final List<Misfit> misfits = new ArrayList<>();
    private long misfitCount;
    private Phase phase = Phase.COPYING;

    enum Phase {
        COPYING,
        SWITCHING,
        FINISHING;

        /** An attempt that is given up goes back to copying. Nothing follows the finish. */
        boolean mayFollow(Phase earlier) {
            return this == SWITCHING ? earlier == COPYING : earlier != FINISHING;
        }
    }

    synchronized void enter(Phase next) {
        assert next.mayFollow(phase) : "a migration goes from " + phase + " to " + next;
        assert next != Phase.SWITCHING || misfitCount == 0 : "a migration switches although a document does not fit";
        phase = next;
    }

    synchronized void add(ShardId shard, CopyProgress step) {
        byShard.put(shard, step);
        misfitCount += step.misfitCount();
        step.firstMisfits().stream()
                .limit(CopyProgress.MAX_MISFITS - misfits.size())
                .forEach(misfits::add);
    }

    synchronized boolean hasMisfits() {
        return misfitCount > 0;
    }

    synchronized JsonObject status(TaskControl.Orders orders) {
        return counts().put("phase", Scalars.nameOf(phase))
                .put("paused", orders.paused())
                .put("requests_per_second", orders.requestsPerSecond())
                .build();
    }

    synchronized JsonObject result() {
        return counts().put("failures", misfits.stream().map(Misfit::toJson).toList())
                .build();
    }

    private JsonObject.Builder counts() {
        long total = byShard.values().stream().mapToLong(CopyProgress::total).sum();
        long remaining =
                byShard.values().stream().mapToLong(CopyProgress::remaining).sum();
        return JsonObject.builder()
                .put("total", total)
                .put("processed", total - remaining)
                .put("failed", misfitCount);
    }
}
