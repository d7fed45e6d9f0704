package dev.larch.node.monitoring.origins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.shards.CopyRecovery;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.definition.ShardId;
import java.util.List;
import org.junit.jupiter.api.Test;

/** How far a recovery is. */
class RecoveryTest {
    private static Recovery of(CopyRecovery.Stage stage, long stopMillis, CopyRecovery.RecoveredFile... files) {
        CopyRecovery copy = new CopyRecovery(
                new ShardId("books", "uuid", 0),
                "PEER",
                stage,
                false,
                JsonObject.EMPTY,
                "gone",
                1000,
                stopMillis,
                List.of(files),
                7,
                0);
        return Recovery.of(ClusterState.EMPTY, copy, "here", 1500);
    }

    @Test
    void reusedFilesAreNoPartOfTheWork() {
        Recovery running = of(
                CopyRecovery.Stage.INDEX,
                0,
                new CopyRecovery.RecoveredFile("kept", 500, 0, true),
                new CopyRecovery.RecoveredFile("whole", 100, 100, false),
                new CopyRecovery.RecoveredFile("begun", 300, 200, false));
        assertThat(running.bytes()).isEqualTo(new Recovery.Progress(900, 500, 300));
        assertThat(running.bytes().percent()).isEqualTo(75);
        assertThat(running.files().percent()).isEqualTo(50);
        assertThat(running.tookMillis()).isEqualTo(500);
        assertThat(running.totalOperations()).isEqualTo(-1);
        assertThat(running.peer()).isEqualTo(new Recovery.End("gone", null));
    }

    @Test
    void aRecoveryThatIsDoneStopsItsClock() {
        Recovery done = of(CopyRecovery.Stage.DONE, 1200, new CopyRecovery.RecoveredFile("kept", 500, 0, true));
        assertThat(done.tookMillis()).isEqualTo(200);
        assertThat(done.totalOperations()).isEqualTo(7);
        assertThat(done.bytes().percent()).isEqualTo(100);
        assertThat(of(CopyRecovery.Stage.DONE, 1200).bytes().percent()).isZero();
    }
}
