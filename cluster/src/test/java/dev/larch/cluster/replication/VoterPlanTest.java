package dev.larch.cluster.replication;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.CopyState;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardGroup;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.index.shard.definition.ShardId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The steps by which a group's voters follow the routing. */
class VoterPlanTest {
    private static final Map<String, Integer> TWO_AND_WITNESS = Map.of("a", 1, "b", 1, "w", 0);
    private static final Set<String> EVERYONE = Set.of("a", "b", "c", "w");

    @Test
    void waitsForAnAbsentCopyOnlyWhileItsDelayLasts() {
        assertThat(VoterPlan.wanted(lost("b", true), TWO_AND_WITNESS.keySet(), Set.of("a", "w")))
                .isEqualTo(TWO_AND_WITNESS);
        assertThat(VoterPlan.wanted(lost("b", false), TWO_AND_WITNESS.keySet(), Set.of("a", "w")))
                .containsOnlyKeys("a", "w");
    }

    @Test
    void keepsAThirdVoterUntilItsSuccessorIsReady() {
        Map<String, Integer> wanted = Map.of("a", 1, "c", 1, "w", 0);

        assertThat(VoterPlan.next(TWO_AND_WITNESS, wanted, Set.of("a", "w"), EVERYONE, Set.of(), "a"))
                .isEqualTo(Map.of("a", 1, "b", 0, "w", 0));
        assertThat(VoterPlan.next(TWO_AND_WITNESS, wanted, wanted.keySet(), EVERYONE, Set.of(), "a"))
                .isEqualTo(wanted);
    }

    @Test
    void aDrainedNodeVotesOnlyWhileItsSuccessorGetsReady() {
        Map<String, Integer> two = Map.of("a", 1, "b", 1);
        Map<String, Integer> withSuccessor = Map.of("a", 1, "b", 1, "c", 0);

        assertThat(VoterPlan.next(TWO_AND_WITNESS, withSuccessor, two.keySet(), EVERYONE, Set.of("w"), "a"))
                .isEqualTo(TWO_AND_WITNESS);
        assertThat(VoterPlan.next(TWO_AND_WITNESS, two, two.keySet(), EVERYONE, Set.of("w"), "a"))
                .isEqualTo(two);
    }

    @Test
    void aLeaderThatIsNoLongerWantedStaysUntilItHasHandedOver() {
        Map<String, Integer> wanted = Map.of("b", 1, "c", 1, "w", 0);

        assertThat(VoterPlan.next(TWO_AND_WITNESS, wanted, wanted.keySet(), EVERYONE, Set.of(), "a"))
                .containsEntry("a", 0)
                .hasSize(4);
    }

    @Test
    void neverMovesToVotersWhoseMajorityIsAway() {
        Map<String, Integer> five = Map.of("a", 1, "b", 1, "c", 1, "d", 1, "e", 1);
        Map<String, Integer> wanted = Map.of("a", 1, "d", 1, "e", 1);

        assertThat(VoterPlan.next(five, wanted, wanted.keySet(), Set.of("a", "b", "c"), Set.of(), "a"))
                .isEqualTo(five);
    }

    @Test
    void aReportTakesARemovedVoterOutOfTheSourcesAndALateOneChangesNothing() {
        ShardRouting before = lost("b", false);
        ShardId shard = new ShardId("books", "uuid", 0);
        GroupChanged shrunk = new GroupChanged(shard, 0, before.group(), new ShardGroup("g", Set.of("a")), "a", 2);

        ShardRouting after = shrunk.applyTo(before);

        assertThat(after.inSync()).containsExactly("a");
        assertThat(after.primaryTerm()).isEqualTo(2);
        assertThat(new GroupChanged(shard, 0, null, before.group(), "a", 2).applyTo(after))
                .isEqualTo(after);
    }

    private static ShardRouting lost(String node, boolean delayed) {
        List<CopyRouting> copies = List.of(
                new CopyRouting("1", "a", true, CopyState.STARTED, null, null),
                CopyRouting.unassigned(false, new Unassigned(Unassigned.Reason.NODE_LEFT, 0, null, 0, node, delayed)));
        return ShardRouting.create(0, RecoverySource.EXISTING, Unassigned.because(Unassigned.Reason.INDEX_CREATED, 0))
                .withCopies(copies)
                .withWitness("w")
                .withInSync(Set.of("a", node))
                .withGroup(new ShardGroup("g", TWO_AND_WITNESS.keySet()));
    }
}
