package dev.larch.node.migration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.json.JsonFields;
import dev.larch.index.migration.CopyProgress;
import dev.larch.index.migration.Misfit;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.tasks.TaskControl;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class MigrationProgressTest {
    private final MigrationProgress progress = new MigrationProgress();

    private void add(int shard, long remaining, int misfits) {
        List<Misfit> first = Collections.nCopies(misfits, new Misfit("_doc", "1", "n", List.of(), "no number"));
        progress.add(new ShardId("test", "uuid", shard), new CopyProgress(10, 0, remaining, 100, misfits, first));
    }

    @Test
    void eachShardCountsWithItsLatestStep() {
        add(0, 90, 0);
        add(1, 90, 0);
        add(0, 30, 0);
        JsonFields status = progress.status(TaskControl.Orders.FREE).fields("status");
        assertThat(status.longValue("total")).isEqualTo(200);
        assertThat(status.longValue("processed")).isEqualTo(80);
    }

    @Test
    void allMisfitsAreCountedAndTheFirstAreShown() {
        add(0, 90, 8);
        add(1, 90, 8);
        JsonFields result = progress.result().fields("result");
        assertThat(result.longValue("failed")).isEqualTo(16);
        assertThat(result.list("failures")).hasSize(CopyProgress.MAX_MISFITS);
    }

    @Test
    void aSwitchMayBeTriedAgainButNothingFollowsTheFinish() {
        progress.enter(MigrationProgress.Phase.SWITCHING);
        progress.enter(MigrationProgress.Phase.COPYING);
        progress.enter(MigrationProgress.Phase.FINISHING);
        for (MigrationProgress.Phase phase : MigrationProgress.Phase.values()) {
            assertThatThrownBy(() -> progress.enter(phase)).isInstanceOf(AssertionError.class);
        }
    }
}
