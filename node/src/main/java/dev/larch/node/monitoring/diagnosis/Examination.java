package dev.larch.node.monitoring.diagnosis;

import dev.larch.cluster.placement.Obstacle;
import dev.larch.cluster.placement.PlacementInputs;
import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.text.Scalars;
import dev.larch.node.access.Block;
import dev.larch.node.admin.Outage;
import dev.larch.node.admin.Outages;
import java.util.List;

/** Goes through one state of a cluster, and groups its outages, unassigned shards and blocks by their cause. */
final class Examination {
    private static final String LIFT = "Lift the block.";

    private final Outages.Survey survey;
    private final ClusterState state;
    private final PlacementInputs inputs;
    private final ProblemList unavailable = new ProblemList();
    private final ProblemList unassigned = new ProblemList();
    private final ProblemList blocks = new ProblemList();

    private Examination(Outages.Survey survey, PlacementInputs inputs) {
        this.survey = survey;
        this.state = survey.state();
        this.inputs = inputs;
    }

    /** About the given indices and the cluster as a whole. */
    static Diagnosis diagnose(Outages.Survey survey, PlacementInputs inputs, List<IndexMetadata> indices) {
        Examination examination = new Examination(survey, inputs);
        examination.examineCluster();
        indices.forEach(examination::examine);
        return new Diagnosis(
                survey.ofCluster() == null ? ClusterHealth.of(survey.state()).status() : HealthStatus.RED,
                examination.unavailable.problems(),
                examination.unassigned.problems(),
                examination.blocks.problems(),
                Witness.of(
                        survey.state(),
                        indices.stream().map(IndexMetadata::name).toList()));
    }

    private void examineCluster() {
        Outage outage = survey.ofCluster();
        if (outage != null) {
            add(outage, new Problem.WholeCluster());
        }
        for (Block block : Block.OF_CLUSTER) {
            if (block.isSetIn(state)) {
                Remedy remedy = new Remedy(LIFT, new Fix.ResetOnCluster(List.of(block.key())));
                blocks.add(block.key(), block.description(), remedy, new Problem.WholeCluster());
            }
        }
    }

    private void examine(IndexMetadata index) {
        for (Block block : Block.OF_INDEX) {
            if (block.isSetIn(index.settings())) {
                String advice = block == Block.READ_ONLY_ALLOW_DELETE
                        ? "A disk is nearly full. The block lifts by itself once there is room."
                        : LIFT;
                Remedy remedy = new Remedy(advice, new Fix.ResetOnIndex(index.name(), List.of(block.key())));
                blocks.add(block.key(), block.description(), remedy, new Problem.BlockedIndex(index.name()));
            }
        }
        for (ShardRouting shard : state.routingOf(index.name()).shards()) {
            Outage outage = survey.of(index.name(), shard);
            if (outage != null) {
                add(outage, new Problem.UnavailableShard(index.name(), shard.number(), outage.explanation()));
            }
            shard.copies().stream().filter(copy -> !copy.isAssigned()).forEach(copy -> examine(index, shard, copy));
        }
    }

    private void add(Outage outage, Problem.Affected affected) {
        unavailable.add(
                Scalars.nameOf(outage.cause()), outage.explanation(), Remedy.forOutage(outage.cause()), affected);
    }

    private void examine(IndexMetadata index, ShardRouting shard, CopyRouting copy) {
        RequestScope.current().cancellation().throwIfCancelled();
        Obstacle obstacle = Obstacle.decisive(state, inputs, index, shard, copy);
        Unassigned why = copy.unassigned();
        unassigned.add(
                obstacle.cause(),
                obstacle.explanation(),
                Remedy.forUnassigned(obstacle.cause(), state, index, shard.number()),
                new Problem.UnassignedCopy(
                        index.name(), shard.number(), copy.primary(), why == null ? null : why.details()));
    }
}
