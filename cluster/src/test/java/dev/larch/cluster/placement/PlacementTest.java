package dev.larch.cluster.placement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.cluster.state.ShardGroup;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import java.time.Duration;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class PlacementTest {
    private static final String ALLOCATION = "cluster.routing.allocation.";

    @Test
    void aSingleNodeHoldsThePrimariesAndSaysWhyItHoldsNoReplica() {
        SimulatedCluster cluster = SimulatedCluster.of("a").create("logs", 3, 1).settle();
        assertThat(cluster.health()).isEqualTo(new ClusterHealth(HealthStatus.YELLOW, 3, 3, 0, 0, 3, 0, 0));
        assertThat(cluster.explain("logs", false)).contains("\"can_allocate\":\"no\"", "same_shard");
    }

    @Test
    void twoCopiesGetAWitnessOnTheThirdNodeAndThreeGetNone() {
        SimulatedCluster cluster = SimulatedCluster.of("a", "b", "c", "d")
                .create("two", 1, 1)
                .create("three", 1, 2)
                .settle();
        ShardRouting two = cluster.shard("two", 0);
        assertThat(two.witness()).isNotNull().isNotIn(two.inSync());
        assertThat(cluster.shard("three", 0).witness()).isNull();
    }

    @Test
    void aPrimaryThatTurnsOutToBeStaleGivesItsPlaceToTheNodeThatHasTheFiles() {
        SimulatedCluster cluster =
                SimulatedCluster.of("a", "b", "c").create("logs", 1, 0).settle();
        String holder = cluster.shard("logs", 0).primary().assignedNode();
        String stale = holder.equals("a") ? "b" : "a";
        cluster.leave(holder).report("logs", 0, shard -> shard.withInSync(Set.of(holder, stale)));
        assertThat(cluster.shard("logs", 0).primary().node()).isEqualTo(stale);

        cluster.report("logs", 0, shard -> shard.withInSync(Set.of(holder))).join(holder);

        assertThat(cluster.shard("logs", 0).primary().node()).isEqualTo(holder);
    }

    @Test
    void aNodeStaysInSyncUntilTheCopyThatReplacesItsOwnHasStarted() {
        SimulatedCluster cluster = SimulatedCluster.of("a", "b", "c", "d")
                .create("logs", 1, 1)
                .set("logs", "index.unassigned.node_left.delayed_timeout", "0s")
                .settle();
        String first = cluster.shard("logs", 0).listedCopies().getLast().assignedNode();
        cluster.leave(first);

        cluster.leave(cluster.shard("logs", 0).listedCopies().getLast().assignedNode());
        assertThat(cluster.shard("logs", 0).inSync()).contains(first);

        assertThat(cluster.settle().shard("logs", 0).inSync()).hasSize(2).doesNotContain(first);
    }

    @Test
    void aDrainedNodeHoldsNoWitness() {
        SimulatedCluster cluster =
                SimulatedCluster.of("a", "b", "c", "d").create("logs", 8, 1).settle();

        cluster.set(ALLOCATION + "exclude._name", "d").settle();
        assertThat(cluster.state.routingOf("logs").shards())
                .allSatisfy(shard -> assertThat(shard.witness()).isIn("a", "b", "c"));

        cluster.set(ALLOCATION + "exclude._name", "c,d").settle();
        assertThat(cluster.state.routingOf("logs").shards())
                .allSatisfy(shard -> assertThat(shard.witness()).isNull());

        cluster.set(ALLOCATION + "exclude._name", "")
                .set("logs", "index.routing.allocation.exclude._name", "c,d")
                .settle();
        assertThat(cluster.state.routingOf("logs").shards())
                .allSatisfy(shard -> assertThat(shard.witness()).isIn("c", "d"));
    }

    @Test
    void aNewShardTakesWritesOnceItsReplicaHasStartedOrCannot() {
        SimulatedCluster cluster =
                SimulatedCluster.of("a", "b", "c").create("logs", 1, 1).startOnce();
        assertThat(cluster.shard("logs", 0).source().isNew()).isTrue();
        assertThat(cluster.startOnce().shard("logs", 0).source().isNew()).isFalse();

        cluster.create("stuck", 1, 1).startOnce();
        Duration wait = Placement.nextDelay(cluster.state, cluster.nowMillis);
        assertThat(cluster.pass(wait.minusMillis(1)).shard("stuck", 0).source().isNew())
                .isTrue();
        assertThat(cluster.pass(Duration.ofMillis(1)).shard("stuck", 0).source().isNew())
                .isFalse();

        SimulatedCluster alone = SimulatedCluster.of("a").create("logs", 1, 1).startOnce();
        assertThat(alone.shard("logs", 0).source().isNew()).isFalse();
    }

    @Test
    void aNewIndexOutlivesAnyNodeThatIsLostAtAnyStep() {
        for (String lost : List.of("a", "b", "c")) {
            for (int steps = 0; steps < 4; steps++) {
                SimulatedCluster cluster = SimulatedCluster.of("a", "b", "c").create("logs", 20, 1);
                for (int step = 0; step < steps; step++) {
                    cluster.startOnce();
                }
                assertThat(cluster.leave(lost).health().status()).isNotEqualTo(HealthStatus.RED);
                assertThat(cluster.settle().health().activePrimaries()).isEqualTo(20);
            }
        }
    }

    @Test
    void aNewNodeTakesItsShare() {
        SimulatedCluster cluster =
                SimulatedCluster.of("a", "b").create("logs", 6, 1).settle().join("c");
        assertThat(cluster.health().relocating()).isEqualTo(2);
        cluster.settle();
        assertThat(Stream.of("a", "b", "c").map(cluster::copiesOn)).containsExactly(4L, 4L, 4L);
    }

    @Test
    void theCopiesOfALostNodeWaitForItAndReturnToIt() {
        SimulatedCluster cluster =
                SimulatedCluster.of("a", "b", "c").create("logs", 3, 1).settle().leave("a");
        assertThat(cluster.health()).isEqualTo(new ClusterHealth(HealthStatus.YELLOW, 3, 4, 0, 0, 2, 0, 2));
        assertThat(Placement.nextDelay(cluster.pass(Duration.ofSeconds(20)).state, cluster.nowMillis))
                .isEqualTo(Duration.ofSeconds(40));
        cluster.set(ALLOCATION + "enable", "none").join("a").startOnce();
        assertThat(cluster.copiesOn("a")).isEqualTo(2);
        assertThat(cluster.health().status()).isEqualTo(HealthStatus.GREEN);
    }

    @Test
    void aReturningNodeEndsTheWaitEvenIfReplicasWereAddedMeanwhile() {
        SimulatedCluster cluster =
                SimulatedCluster.of("a", "b").create("logs", 1, 1).settle().leave("b");
        cluster.set("logs", "index.number_of_replicas", 2).join("b");
        assertThat(cluster.health().delayed()).isZero();
        assertThat(cluster.shard("logs", 0).copyOn("b").unassigned().reason()).isEqualTo(Unassigned.Reason.NODE_LEFT);
    }

    @Test
    void theyAreRebuiltElsewhereAfterTheDelay() {
        SimulatedCluster cluster = SimulatedCluster.of("a", "b", "c")
                .create("logs", 3, 1)
                .settle()
                .leave("a")
                .pass(Duration.ofMinutes(1))
                .settle();
        assertThat(cluster.health().status()).isEqualTo(HealthStatus.GREEN);
        assertThat(cluster.shard("logs", 0).inSync()).containsExactly("b", "c");
    }

    @Test
    void aPrimaryThatHadDataNeverStartsEmptyUnlessForced() {
        SimulatedCluster cluster = SimulatedCluster.of("a")
                .create("logs", 1, 0)
                .settle()
                .join("b")
                .leave("a")
                .pass(Duration.ofHours(1));
        assertThat(cluster.health().status()).isEqualTo(HealthStatus.RED);
        assertThat(cluster.explain("logs", true)).contains("\"can_allocate\":\"no_valid_shard_copy\"");
        String force = "{\"allocate_empty_primary\":{\"index\":\"logs\",\"shard\":0,\"node\":\"b\"%s}}";
        assertThatThrownBy(() -> cluster.command(force.formatted(""))).hasMessageContaining("accept_data_loss");
        cluster.command(force.formatted(",\"accept_data_loss\":true")).settle();
        assertThat(cluster.shard("logs", 0).inSync()).containsExactly("b");
        assertThat(cluster.shard("logs", 0).generation()).isEqualTo(1);
    }

    @Test
    void aShardWithoutAMajorityIsRedUntilASurvivorIsForced() {
        SimulatedCluster cluster =
                SimulatedCluster.of("a", "b").create("logs", 1, 1).settle();
        cluster.report("logs", 0, shard -> shard.withGroup(new ShardGroup("group", Set.of("a", "b"))));
        String force =
                "{\"allocate_stale_primary\":{\"index\":\"logs\",\"shard\":0,\"node\":\"b\",\"accept_data_loss\":true}}";
        assertThatThrownBy(() -> cluster.command(force)).hasMessageContaining("already assigned");
        cluster.leave("a").pass(Duration.ofHours(1)).join("c");
        assertThat(cluster.health().status()).isEqualTo(HealthStatus.RED);
        assertThat(cluster.explain("logs", false)).contains("lost the majority");
        cluster.command(force).settle();
        assertThat(cluster.shard("logs", 0).inSync()).containsExactly("b", "c");
        assertThat(cluster.shard("logs", 0).group()).isNull();
    }

    @Test
    void filtersMoveCopiesAndCanLeaveANewIndexRed() {
        SimulatedCluster cluster = SimulatedCluster.of("east-1", "east-2", "west-1")
                .create("logs", 3, 0)
                .settle();
        cluster.set("logs", "index.routing.allocation.require.zone", "ea*").settle();
        assertThat(cluster.copiesOn("west-1")).isZero();
        cluster.set(ALLOCATION + "exclude._name", "east-1,west-1").settle();
        assertThat(cluster.copiesOn("east-2")).isEqualTo(3);
        cluster.set(ALLOCATION + "include.zone", "north").create("nowhere", 1, 0);
        assertThat(cluster.health().status()).isEqualTo(HealthStatus.RED);
        assertThat(cluster.explain("nowhere", true)).contains("cluster.routing.allocation.include");
        assertThat(cluster.explain("logs", true))
                .contains("\"can_remain_on_current_node\":\"no\"", "\"can_move_to_other_node\":\"no\"");
    }

    @Test
    void awarenessPutsACopyInEachZoneAndKeepsRoomForAForcedOne() {
        SimulatedCluster cluster = SimulatedCluster.of("east-1", "east-2")
                .set(ALLOCATION + "awareness.attributes", "zone")
                .set(ALLOCATION + "awareness.force.zone.values", "east,west")
                .create("logs", 4, 1)
                .settle();
        assertThat(cluster.health().unassigned()).isEqualTo(4);
        assertThat(cluster.join("west-1").settle().copiesOn("west-1")).isEqualTo(4);
    }

    @Test
    void limitsOnShardsAndRecoveriesHold() {
        SimulatedCluster cluster = SimulatedCluster.of("a")
                .create("logs", 6, 1)
                .settle()
                .set("logs", "index.routing.allocation.total_shards_per_node", 3)
                .join("b");
        assertThat(cluster.health().initializing()).isEqualTo(2);
        assertThat(cluster.settle().copiesOn("b")).isEqualTo(3);
    }

    @Test
    void aFullDiskTakesNoReplicasAndAFullerOneGivesCopiesAway() {
        SimulatedCluster cluster =
                SimulatedCluster.of("a", "b", "c").change(state -> new DiskUsage(100, 12).recordIn(state, "c"));
        cluster.create("new", 3, 0).settle();
        assertThat(cluster.copiesOn("c")).isEqualTo(1);
        assertThat(cluster.set("new", "index.number_of_replicas", 2).settle().copiesOn("c"))
                .isEqualTo(1);
        cluster.set("new", "index.number_of_replicas", 0)
                .change(state -> new DiskUsage(100, 8).recordIn(state, "c"))
                .settle();
        assertThat(cluster.copiesOn("c")).isZero();
    }

    @Test
    void aCopyIsGivenUpAfterFiveFailuresUntilAskedAgain() {
        SimulatedCluster cluster = SimulatedCluster.of("a").create("logs", 1, 0);
        for (int attempt = 0; attempt < 5; attempt++) {
            assertThat(cluster.health().initializing()).isEqualTo(1);
            cluster.report(
                    "logs",
                    0,
                    shard -> ShardEvents.failed(shard, shard.primary().allocationId(), "no synonyms file", 0));
        }
        assertThat(cluster.explain("logs", true)).contains("max_retry", "no synonyms file");
        cluster.change(state -> Reroute.run(state, cluster.inputs(), List.of(), true, false)
                        .state())
                .settle();
        assertThat(cluster.health().status()).isEqualTo(HealthStatus.GREEN);
    }

    @Test
    void aReplicaThatKeepsFailingIsRebuiltOnAnotherNode() {
        SimulatedCluster cluster =
                SimulatedCluster.of("a", "b", "c").create("logs", 1, 1).settle();
        String broken = cluster.shard("logs", 0).listedCopies().getLast().assignedNode();
        for (int attempt = 0; attempt < 2; attempt++) {
            cluster.report(
                    "logs",
                    0,
                    shard -> ShardEvents.failed(shard, shard.copyOn(broken).allocationId(), "damaged", 0));
        }
        assertThat(cluster.settle().shard("logs", 0).inSync()).hasSize(2).doesNotContain(broken);
    }

    @Test
    void aMoveCanBeOrderedAndCancelled() {
        SimulatedCluster cluster =
                SimulatedCluster.of("a").create("logs", 1, 0).settle().join("b");
        String move = "{\"move\":{\"index\":\"logs\",\"shard\":0,\"from_node\":\"a\",\"to_node\":\"b\"}}";
        cluster.command(move).command("{\"cancel\":{\"index\":\"logs\",\"shard\":0,\"node\":\"b\"}}");
        assertThat(cluster.copies().map(CopyRouting::node)).containsExactly("a");
        assertThat(cluster.command(move).settle().shard("logs", 0).primary().node())
                .isEqualTo("b");
        assertThatThrownBy(() -> cluster.command(move)).hasMessageContaining("failed to find it on node [a]");
    }

    @Test
    void replicasFollowTheNodesWhenAskedTo() {
        SimulatedCluster cluster = SimulatedCluster.of("a")
                .create("logs", 1, 1)
                .set("logs", "index.auto_expand_replicas", "0-all")
                .settle();
        assertThat(cluster.health().status()).isEqualTo(HealthStatus.GREEN);
        assertThat(cluster.join("b").join("c").settle().health().active()).isEqualTo(3);
    }

    @Property(tries = 60, seed = "4433472066903275861", shrinking = ShrinkingMode.OFF)
    void anyHistoryKeepsTheRoutingSoundAndEndsGreenAndEven(@ForAll long seed) {
        Random random = new Random(seed);
        List<String> nodes = List.of("a", "b", "c", "d");
        SimulatedCluster cluster = SimulatedCluster.of("a", "b").create("first", 3, 1);
        for (int step = 0; step < 40; step++) {
            String node = nodes.get(random.nextInt(nodes.size()));
            switch (random.nextInt(8)) {
                case 0 -> cluster.join(node);
                case 1 -> cluster.leave(node);
                case 2 -> cluster.create("index" + step, 1 + random.nextInt(3), random.nextInt(3));
                case 3 -> cluster.pass(Duration.ofSeconds(random.nextInt(90)));
                case 4 -> cluster.set("first", "index.number_of_replicas", random.nextInt(4));
                case 5 -> cluster.change(state -> ShardEvents.restarted(state, node, cluster.nowMillis));
                default -> cluster.startOnce();
            }
            assertSound(cluster.state);
        }
        nodes.forEach(cluster::join);
        cluster.settle();
        assertSound(cluster.state);
        assertThat(cluster.health().status()).isEqualTo(HealthStatus.GREEN);
        assertThat(Placement.reroute(cluster.state, cluster.inputs())).isSameAs(cluster.state);
        LongSummaryStatistics loads =
                nodes.stream().mapToLong(cluster::copiesOn).summaryStatistics();
        assertThat(loads.getMax() - loads.getMin()).isLessThanOrEqualTo(2);
    }

    private static void assertSound(ClusterState state) {
        state.routing()
                .forEach((name, index) -> index.shards().forEach(shard -> {
                    List<String> holders = shard.copies().stream()
                            .map(CopyRouting::node)
                            .filter(Objects::nonNull)
                            .toList();
                    assertThat(holders)
                            .doesNotHaveDuplicates()
                            .allMatch(state.nodes()::containsKey)
                            .doesNotContain(shard.witness());
                    assertThat(shard.copies()).filteredOn(CopyRouting::primary).hasSize(1);
                    assertThat(shard.listedCopies())
                            .hasSize(state.requireIndex(name).numberOfReplicas() + 1);
                    if (!shard.source().isNew() && shard.primary().isAssigned()) {
                        assertThat(shard.inSync())
                                .as("a primary is only where the data is")
                                .contains(shard.primary().node());
                    }
                }));
    }
}
