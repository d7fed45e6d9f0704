package dev.larch.node.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.group.GroupFigures;
import dev.larch.cluster.placement.ShardEvents;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.CopyState;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardGroup;
import dev.larch.cluster.state.ShardRouting;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class OutagesTest {
    private static final ShardRouting REPLICATED = new ShardRouting(
            0,
            1,
            0,
            List.of(started("a", true), started("b", false)),
            "c",
            Set.of("a", "b"),
            RecoverySource.EXISTING,
            new ShardGroup("group", Set.of("a", "b", "c")));

    @Test
    void aGroupWithoutALeaderIsFoundThoughAllItsCopiesAreAssigned() {
        Outages.Survey survey = new Outages.Survey(stateOf("a", "b", "c"), true);
        survey.add("a", member(GroupFigures.Role.LEADERLESS));
        Outage outage = survey.of("books", REPLICATED);
        assertThat(outage.cause()).isEqualTo(Outage.Cause.NO_LEADER);
        assertThat(outage.explanation()).contains("[node-b, node-c] do not answer");
        survey.add("b", member(GroupFigures.Role.LEADER));
        assertThat(survey.of("books", REPLICATED)).isNull();
    }

    @Test
    void aMissingMajorityIsFoundThoughTheOnlyCopyIsAssigned() {
        Outage outage = Outage.of(stateOf("a"), "books", REPLICATED.withCopies(List.of(started("a", true))));
        assertThat(outage.cause()).isEqualTo(Outage.Cause.NO_MAJORITY);
        assertThat(outage.explanation()).contains("[b, c] are not in the cluster");
    }

    @Test
    void theReasonOfAFailedPrimaryStaysWhileItIsTriedAgain() {
        ShardRouting alone = REPLICATED.withGroup(null).withCopies(List.of(started("a", true)));
        ShardRouting failed = ShardEvents.failed(alone, "copy-a", "the log is cut short", 0);
        ShardRouting retried = failed.withCopies(List.of(failed.primary().initializingOn("a", "again")));
        List<Outage> outages =
                List.of(Outage.of(stateOf("a"), "books", failed), Outage.of(stateOf("a"), "books", retried));
        assertThat(outages)
                .allMatch(outage -> outage.explanation().contains("the log is cut short"))
                .extracting(Outage::cause)
                .containsExactly(Outage.Cause.PRIMARY_FAILED, Outage.Cause.PRIMARY_INITIALIZING);
    }

    private static CopyRouting started(String node, boolean primary) {
        return new CopyRouting("copy-" + node, node, primary, CopyState.STARTED, null, null);
    }

    private static GroupFigures member(GroupFigures.Role role) {
        return new GroupFigures(0, 0, List.of(new GroupFigures.Member("group", role, 0, List.of())));
    }

    private static ClusterState stateOf(String... nodeIds) {
        ClusterState state = ClusterState.EMPTY;
        for (String id : nodeIds) {
            state = state.withNode(new ClusterNode(id, id, "node-" + id, "host", "host:1", Set.of("data"), Map.of()));
        }
        return state;
    }
}
