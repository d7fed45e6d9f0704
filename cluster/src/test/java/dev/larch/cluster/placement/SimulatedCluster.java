package dev.larch.cluster.placement;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.CopyState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.IndexRouting;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.StateDiff;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A cluster state on which placement runs after each change, with nodes that start their copies when told to. */
final class SimulatedCluster {
    ClusterState state = ClusterState.EMPTY;
    long nowMillis = 1_000_000;

    static SimulatedCluster of(String... nodes) {
        SimulatedCluster cluster = new SimulatedCluster();
        Arrays.stream(nodes).forEach(cluster::join);
        return cluster;
    }

    PlacementInputs inputs() {
        return new PlacementInputs(nowMillis, Settings.EMPTY);
    }

    /** Every change also goes through the stored form, as it would on its way to the other nodes. */
    SimulatedCluster change(UnaryOperator<ClusterState> change) {
        ClusterState after = Placement.reroute(change.apply(state), inputs()).withVersion(state.version() + 1);
        assertThat(StateDiff.fromBytes(StateDiff.between(state, after).toBytes())
                        .applyTo(state))
                .isEqualTo(after);
        state = after;
        return this;
    }

    /** A node named {@code east-1} is in the zone {@code east}. */
    SimulatedCluster join(String name) {
        Map<String, String> attributes = Map.of("zone", name.split("-", -1)[0]);
        return change(before -> before.withNode(
                new ClusterNode(name, name, name, "127.0.0.1", name + ":9300", Set.of("master", "data"), attributes)));
    }

    SimulatedCluster leave(String name) {
        return change(before -> before.withoutNode(name));
    }

    SimulatedCluster pass(Duration time) {
        nowMillis += time.toMillis();
        return change(UnaryOperator.identity());
    }

    SimulatedCluster create(String name, int shards, int replicas) {
        Settings settings =
                Settings.EMPTY.with("index.number_of_shards", shards).with("index.number_of_replicas", replicas);
        Unassigned why = Unassigned.because(Unassigned.Reason.INDEX_CREATED, nowMillis);
        return change(before -> before.withIndex(
                IndexMetadata.of(name, name + "-uuid", settings, JsonObject.EMPTY),
                IndexRouting.create(shards, RecoverySource.EMPTY, why)));
    }

    SimulatedCluster set(String key, Object value) {
        return change(before -> before.withSettings(before.persistentSettings().with(key, value), Settings.EMPTY));
    }

    SimulatedCluster set(String index, String key, Object value) {
        IndexMetadata metadata = state.requireIndex(index);
        return change(before ->
                before.withIndex(metadata.withSettings(metadata.settings().with(key, value))));
    }

    SimulatedCluster report(String index, int number, UnaryOperator<ShardRouting> event) {
        return change(before -> before.withShard(index, event.apply(shard(index, number))));
    }

    SimulatedCluster command(String json) {
        return change(before -> Reroute.run(
                        before, inputs(), List.of(RerouteCommand.parse(JsonText.parse(json))), false, false)
                .state());
    }

    /** Starts the copies that are initializing now. */
    SimulatedCluster startOnce() {
        return change(before -> {
            ClusterState after = before;
            for (String index : before.routing().keySet()) {
                for (ShardRouting shard : before.routingOf(index).shards()) {
                    ShardRouting started = shard;
                    for (CopyRouting copy : shard.copies()) {
                        started = ShardEvents.started(started, copy.allocationId());
                    }
                    after = after.withShard(index, started);
                }
            }
            return after;
        });
    }

    SimulatedCluster settle() {
        for (int round = 0; copies().anyMatch(copy -> copy.state() == CopyState.INITIALIZING); round++) {
            assertThat(round).as("rounds until placement comes to rest").isLessThan(200);
            startOnce();
        }
        return this;
    }

    ShardRouting shard(String index, int number) {
        return state.routingOf(index).shard(number);
    }

    Stream<CopyRouting> copies() {
        return state.routing().values().stream()
                .flatMap(index -> index.shards().stream())
                .flatMap(shard -> shard.copies().stream());
    }

    long copiesOn(String node) {
        return copies().filter(copy -> copy.isOn(node)).count();
    }

    ClusterHealth health() {
        return ClusterHealth.of(state);
    }

    /** The explanation of the shard's first copy that is, or is not, the primary. */
    String explain(String index, boolean primary) {
        ShardRouting shard = shard(index, 0);
        CopyRouting copy = shard.copies().stream()
                .filter(each -> each.primary() == primary)
                .min(Comparator.comparing(CopyRouting::isAssigned))
                .orElseThrow();
        return PlacementExplainer.explain(state, inputs(), state.requireIndex(index), shard, copy, false)
                .toString();
    }
}
