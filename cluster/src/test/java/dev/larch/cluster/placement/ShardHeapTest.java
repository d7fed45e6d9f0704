package dev.larch.cluster.placement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ShardHeapTest {
    private final SimulatedCluster cluster = SimulatedCluster.of();

    private void join(String name, int shards) {
        long heap = shards * ShardHeap.PER_SHARD.get(Settings.EMPTY);
        cluster.change(state -> state.withNode(new ClusterNode(
                name, name, name, "127.0.0.1", name + ":9300", Set.of("master", "data"), Map.of(), heap)));
    }

    private void requireRoom(int shards, int replicas, JsonObject mappings) {
        Settings settings =
                Settings.EMPTY.with("index.number_of_shards", shards).with("index.number_of_replicas", replicas);
        ShardHeap.requireRoom(cluster.state, IndexMetadata.of("new", "new-uuid", settings, mappings), Settings.EMPTY);
    }

    @Test
    void aSmallNodeGetsNoMoreThanItsHeapHolds() {
        join("small", 2);
        join("large", 20);
        cluster.create("logs", 12, 0);
        assertThat(new Layout(cluster.state, cluster.inputs()).load("small").copies)
                .isEqualTo(2);
        assertThat(new Layout(cluster.state, cluster.inputs()).load("large").copies)
                .isEqualTo(10);
    }

    @Test
    void replicasAndWitnessesCountWhereThereAreNodesForThem() {
        join("a", 4);
        requireRoom(4, 2, JsonObject.EMPTY);
        join("b", 4);
        join("c", 4);
        requireRoom(4, 1, JsonObject.EMPTY);
        assertThatThrownBy(() -> requireRoom(5, 1, JsonObject.EMPTY)).hasMessageContaining("heap_per_shard");
    }

    @Test
    void fieldsCount() {
        join("a", 4);
        JsonObject.Builder fields = JsonObject.builder();
        for (int field = 0; field < 900; field++) {
            fields.put("f" + field, JsonObject.of("type", "keyword"));
        }
        assertThatThrownBy(() -> requireRoom(1, 0, JsonObject.of("properties", fields.build())))
                .hasMessageContaining("of heap");
    }
}
