package dev.larch.node.admin;

import static dev.larch.node.fixtures.States.index;
import static dev.larch.node.fixtures.States.settings;
import static dev.larch.node.fixtures.States.stateOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.placement.DiskUsage;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.CopyState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.settings.Settings;
import dev.larch.node.access.Block;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class DiskWatcherTest {
    private static final ClusterState STATE =
            placed(placed(stateOf(index("shared"), index("apart")), "shared", "a", "b"), "apart", "b");

    private static ClusterState placed(ClusterState state, String index, String... nodes) {
        List<CopyRouting> copies = Arrays.stream(nodes)
                .map(node -> new CopyRouting(index + node, node, node.equals(nodes[0]), CopyState.STARTED, null, null))
                .toList();
        return state.withShard(index, state.routingOf(index).shard(0).withCopies(copies));
    }

    private static ClusterState report(ClusterState state, String node, int percentUsed) {
        return DiskWatcher.withReport(state, node, new DiskUsage(100, 100 - percentUsed), Settings.EMPTY);
    }

    private static List<String> blocked(ClusterState state) {
        return state.indices().values().stream()
                .filter(index -> Block.READ_ONLY_ALLOW_DELETE.isSetIn(index.settings()))
                .map(IndexMetadata::name)
                .toList();
    }

    @Test
    void onlyCrossingAWatermarkChangesTheState() {
        ClusterState pastLow = report(STATE, "a", 86);

        assertThat(report(STATE, "a", 80)).isSameAs(STATE);
        assertThat(DiskUsage.reportedBy(pastLow, "a")).isEqualTo(new DiskUsage(100, 14));
        assertThat(report(pastLow, "a", 89)).isSameAs(pastLow);
        assertThat(DiskUsage.reportedBy(report(pastLow, "a", 50), "a")).isEqualTo(new DiskUsage(100, 50));
    }

    @Test
    void aFloodedNodeBlocksItsIndicesUntilItIsBelowTheHighWatermark() {
        ClusterState flooded = report(STATE, "a", 96);

        assertThat(blocked(report(STATE, "a", 94))).isEmpty();
        assertThat(blocked(flooded)).containsExactly("shared");
        assertThat(blocked(report(flooded, "a", 92))).containsExactly("shared");
        assertThat(blocked(report(flooded, "a", 89))).isEmpty();
    }

    @Test
    void anIndexIsReleasedOnlyWhenAllItsNodesHaveRoom() {
        ClusterState both = report(report(STATE, "a", 96), "b", 96);
        ClusterState oneLeft = report(both, "b", 10);

        assertThat(blocked(both)).containsExactly("apart", "shared");
        assertThat(blocked(oneLeft)).containsExactly("shared");
        assertThat(blocked(report(oneLeft, "a", 10))).isEmpty();
    }

    @Test
    void anIndexThatArrivesOnAFloodedNodeIsBlockedAtItsNextReport() {
        ClusterState moved = placed(report(STATE, "a", 96), "apart", "a");

        assertThat(blocked(report(moved, "a", 96))).containsExactly("apart", "shared");
    }

    @Test
    void theClustersSettingsMoveAndSwitchOffTheWatermarks() {
        ClusterState raised = STATE.withSettings(
                settings("{'cluster.routing.allocation.disk.watermark.flood_stage':'98%'}"), Settings.EMPTY);
        ClusterState off = STATE.withSettings(
                Settings.EMPTY, settings("{'cluster.routing.allocation.disk.threshold_enabled':false}"));

        assertThat(blocked(report(raised, "a", 96))).isEmpty();
        assertThat(report(off, "a", 99)).isSameAs(off);
    }
}
