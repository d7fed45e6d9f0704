package dev.larch.node.monitoring.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.placement.Placement;
import dev.larch.cluster.placement.PlacementInputs;
import dev.larch.cluster.placement.ShardEvents;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.IndexRouting;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.node.admin.Outages;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.assertj.core.groups.Tuple;
import org.junit.jupiter.api.Test;

/** Diagnoses states that the real placement has made. */
class ExaminationTest {
    private static final PlacementInputs INPUTS = new PlacementInputs(1_000_000, Settings.EMPTY);

    private ClusterState state = ClusterState.EMPTY;

    @Test
    void aHealthyClusterHasNoProblem() {
        join("a");
        create("books", 0, Settings.EMPTY);
        assertThat(diagnose()).isEqualTo(new Diagnosis(HealthStatus.GREEN, List.of(), List.of(), List.of(), List.of()));
    }

    @Test
    void copiesWithOneCauseAreOneProblemWithEachFixOnce() {
        join("a");
        create("books", 2, Settings.EMPTY);
        create("films", 1, Settings.EMPTY);
        Diagnosis diagnosis = diagnose();
        assertThat(diagnosis.status()).isEqualTo(HealthStatus.YELLOW);
        Problem problem = only(diagnosis.unassigned(), "same_shard");
        assertThat(problem.affected()).hasSize(3).contains(new Problem.UnassignedCopy("films", 0, false, null));
        assertThat(problem.fixes()).containsExactly(new Fix.SetReplicas("books", 0), new Fix.SetReplicas("films", 0));
    }

    @Test
    void theCauseIsThatOfTheNodeThatCouldTakeTheCopy() {
        join("a");
        join("b");
        create("books", 1, Settings.EMPTY.with("index.routing.allocation.exclude._name", "b"));
        assertThat(only(diagnose().unassigned(), "filter").fixes())
                .containsExactly(new Fix.ResetOnIndex("books", List.of("index.routing.allocation.exclude._name")));
    }

    @Test
    void aSettingIsResetWhereItWasGiven() {
        join("a");
        state = state.withSettings(Settings.EMPTY.with("cluster.routing.allocation.enable", "none"), Settings.EMPTY);
        create("books", 0, Settings.EMPTY);
        Diagnosis diagnosis = diagnose();
        assertThat(only(diagnosis.unassigned(), "enable").fixes())
                .containsExactly(new Fix.ResetOnCluster(List.of("cluster.routing.allocation.enable")));
        assertThat(only(diagnosis.unavailable(), "primary_unassigned").fixes()).isEmpty();
    }

    @Test
    void withoutADataNodeThereIsOnlyAdvice() {
        create("books", 0, Settings.EMPTY);
        assertThat(only(diagnose().unassigned(), "no_data_node").fixes()).isEmpty();
    }

    @Test
    void aShardWhoseDataIsGoneCanBeStartedEmpty() {
        join("a");
        create("books", 0, Settings.EMPTY);
        join("b");
        settle(state.withoutNode("a"));
        Diagnosis diagnosis = diagnose();
        assertThat(diagnosis.status()).isEqualTo(HealthStatus.RED);
        assertThat(only(diagnosis.unassigned(), "no_valid_shard_copy").fixes())
                .containsExactly(new Fix.StartEmpty("books", 0, "b"));
    }

    @Test
    void aReplicaThatWaitsForItsNodeNeedNotWait() {
        List.of("a", "b", "c").forEach(this::join);
        create("books", 1, Settings.EMPTY);
        CopyRouting replica = state.routingOf("books").shard(0).copies().stream()
                .filter(copy -> !copy.primary())
                .findFirst()
                .orElseThrow();
        settle(state.withoutNode(replica.node()));
        assertThat(only(diagnose().unassigned(), "allocation_delayed").fixes())
                .containsExactly(new Fix.EndDelay("books"));
    }

    @Test
    void blocksAreListedByTheirSetting() {
        join("a");
        create("books", 0, Settings.EMPTY.with("index.blocks.write", true));
        state = state.withSettings(Settings.EMPTY.with("cluster.blocks.read_only", true), Settings.EMPTY);
        assertThat(diagnose().blocks())
                .extracting(Problem::cause, Problem::affected)
                .containsExactly(
                        Tuple.tuple("cluster.blocks.read_only", List.of(new Problem.WholeCluster())),
                        Tuple.tuple("index.blocks.write", List.of(new Problem.BlockedIndex("books"))));
    }

    @Test
    void withoutAMasterTheClusterIsRedAndHiddenIndicesStayHidden() {
        join("a");
        create("secret", 1, Settings.EMPTY);
        Diagnosis diagnosis = Examination.diagnose(new Outages.Survey(state, false), INPUTS, List.of());
        assertThat(diagnosis.status()).isEqualTo(HealthStatus.RED);
        assertThat(only(diagnosis.unavailable(), "no_master").affected()).containsExactly(new Problem.WholeCluster());
        assertThat(diagnosis.unassigned()).isEmpty();
    }

    private static Problem only(List<Problem> problems, String cause) {
        assertThat(problems).extracting(Problem::cause).containsExactly(cause);
        return problems.getFirst();
    }

    private Diagnosis diagnose() {
        List<IndexMetadata> indices = List.copyOf(new TreeMap<>(state.indices()).values());
        return Examination.diagnose(new Outages.Survey(state, true), INPUTS, indices);
    }

    private void join(String name) {
        settle(state.withNode(
                new ClusterNode(name, name, name, "host", name + ":1", Set.of("master", "data"), Map.of())));
    }

    private void create(String name, int replicas, Settings more) {
        Settings settings = more.with("index.number_of_shards", 1).with("index.number_of_replicas", replicas);
        Unassigned why = Unassigned.because(Unassigned.Reason.INDEX_CREATED, INPUTS.nowMillis());
        settle(state.withIndex(
                IndexMetadata.of(name, name + "-uuid", settings, JsonObject.EMPTY),
                IndexRouting.create(1, RecoverySource.EMPTY, why)));
    }

    /** Places the primaries and starts them, and then the replicas. */
    private void settle(ClusterState changed) {
        state = Placement.reroute(changed, INPUTS);
        for (int round = 0; round < 2; round++) {
            for (String index : state.indices().keySet()) {
                ShardRouting shard = state.routingOf(index).shard(0);
                for (CopyRouting copy : shard.copies()) {
                    shard = ShardEvents.started(shard, copy.allocationId());
                }
                state = Placement.reroute(state.withShard(index, shard), INPUTS);
            }
        }
    }
}
