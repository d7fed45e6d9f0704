package dev.larch.cluster.shards;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.CopyState;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.index.shard.definition.ShardId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The order in which a read tries the copies. */
class PreferenceTest {
    private static final ShardId SHARD = new ShardId("books", "uuid", 0);
    private static final ShardRouting ROUTING = ShardRouting.create(
                    0, RecoverySource.EXISTING, Unassigned.because(Unassigned.Reason.INDEX_CREATED, 0))
            .withCopies(List.of(copy("a", true), copy("b", false), copy("c", false)));
    private static final ClusterState STATE = ClusterState.EMPTY
            .withNode(node("a", "east"))
            .withNode(node("b", "west"))
            .withNode(node("c", "west"));

    private static CopyRouting copy(String node, boolean primary) {
        return new CopyRouting(node, node, primary, CopyState.STARTED, null, null);
    }

    private static ClusterNode node(String id, String zone) {
        return new ClusterNode(id, id, "name-" + id, "127.0.0.1", "", Set.of("data"), Map.of("zone", zone));
    }

    private static List<String> order(String preference, int turn) {
        return Preference.parse(preference).order(SHARD, ROUTING, STATE, "b", turn);
    }

    @Test
    void spreadsReadsUnlessTheyGiveAKey() {
        assertThat(IntStream.range(0, 3).mapToObj(turn -> order(null, turn).getFirst()))
                .containsExactlyInAnyOrder("a", "b", "c");
        assertThat(order("session-1", 0)).hasSize(3).isEqualTo(order("session-1", 1));
    }

    @Test
    void prefersOrInsists() {
        assertThat(order("_local", 0)).hasSize(3).startsWith("b");
        assertThat(order("_only_local", 0)).containsExactly("b");
        assertThat(order("_prefer_nodes:c", 0)).hasSize(3).startsWith("c");
        assertThat(order("_only_nodes:zone:we*", 0)).containsExactlyInAnyOrder("b", "c");
        assertThat(order("_shards:0,2|_only_nodes:name-a", 0)).containsExactly("a");
        assertThat(Preference.parse("_shards:0,2").includes(1)).isFalse();
    }

    @Test
    void namesWhatItCannotFollow() {
        assertThatThrownBy(() -> order("_nearest", 0)).hasMessage("no Preference for [_nearest]");
        assertThatThrownBy(() -> order("_only_nodes:nobody", 0)).hasMessageContaining("[nobody]");
        assertThatThrownBy(() -> order("_shards:x", 0)).hasMessageContaining("[x]");
    }
}
