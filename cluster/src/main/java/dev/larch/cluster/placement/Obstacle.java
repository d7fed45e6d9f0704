package dev.larch.cluster.placement;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.unit.Durations;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Why an unassigned copy has no node.
 *
 * @param cause the name of a placement rule, or of an outcome such as {@code allocation_delayed}
 */
public record Obstacle(String cause, String explanation) {
    static final String DELAYED = "allocation_delayed";

    private static final String SAME_SHARD = "same_shard";

    /** What most directly keeps the copy from a node. Its cause is {@code pending} if nothing does. */
    public static Obstacle decisive(
            ClusterState state, PlacementInputs inputs, IndexMetadata index, ShardRouting shard, CopyRouting copy) {
        Layout layout = new Layout(state, inputs);
        Subject subject = new Subject(index, shard, copy);
        Obstacle overall = overall(subject, layout, Placement.target(subject, layout));
        return switch (overall.cause) {
            case "yes" -> new Obstacle("pending", overall.explanation);
            case "no" -> closestObjection(subject, layout).orElse(new Obstacle("no_data_node", overall.explanation));
            default -> overall;
        };
    }

    /** The outcome over all nodes. Its cause is {@code yes} if the copy can go to the target at once. */
    static Obstacle overall(Subject subject, Layout layout, @Nullable ClusterNode target) {
        if (target != null) {
            return Rules.canPlace(subject, target, layout) == Verdict.Answer.YES
                    ? new Obstacle("yes", "can allocate the shard")
                    : new Obstacle("throttled", "allocation temporarily throttled");
        }
        boolean filesAway = subject.isUnassignedPrimary()
                && !subject.isNewPrimary()
                && layout.dataNodes().stream().noneMatch(subject::returnsTo);
        if (filesAway) {
            return new Obstacle(
                    "no_valid_shard_copy",
                    "cannot allocate because a previous copy of the primary shard existed but can no longer be found on the nodes in the cluster;"
                            + " it was on " + subject.shard().inSync());
        }
        Unassigned why = Objects.requireNonNull(subject.copy().unassigned());
        if (why.delayed()) {
            long remaining = Placement.remainingDelay(subject.index(), why, layout.nowMillis());
            return new Obstacle(
                    DELAYED,
                    "cannot allocate because the cluster is still waiting "
                            + Durations.format(Duration.ofMillis(remaining))
                            + " for the departed node holding a replica to rejoin");
        }
        return new Obstacle("no", "cannot allocate because allocation is not permitted to any of the nodes");
    }

    /** An objection on the node that comes closest to taking the copy. One that has a copy already never can. */
    private static Optional<Obstacle> closestObjection(Subject subject, Layout layout) {
        Comparator<List<Verdict>> closestFirst = Comparator.comparing(
                        (List<Verdict> objections) -> holdsCopy(objections).isPresent())
                .thenComparingInt(List::size);
        return layout.byWeight(subject.index()).stream()
                .map(node -> Rules.onPlacing(subject, node, layout).stream()
                        .filter(verdict -> verdict.answer() == Verdict.Answer.NO)
                        .toList())
                .filter(objections -> !objections.isEmpty())
                .min(closestFirst)
                .map(objections -> holdsCopy(objections).orElse(objections.getFirst()))
                .map(objection -> new Obstacle(objection.rule(), objection.reason()));
    }

    private static Optional<Verdict> holdsCopy(List<Verdict> objections) {
        return objections.stream()
                .filter(objection -> objection.rule().equals(SAME_SHARD))
                .findFirst();
    }
}
