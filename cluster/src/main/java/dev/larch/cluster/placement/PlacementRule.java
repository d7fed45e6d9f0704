package dev.larch.cluster.placement;

import dev.larch.cluster.state.ClusterNode;
import org.jspecify.annotations.Nullable;

/** One condition on where a copy may be. Rules hold no state. */
abstract class PlacementRule {
    private final String name;

    PlacementRule(String name) {
        this.name = name;
    }

    /** Whether the copy may be given to the node, or move to it. */
    abstract Verdict canPlace(Subject subject, ClusterNode node, Layout layout);

    /** Whether the copy may stay on the node that has it; null if this rule never moves a copy. */
    @Nullable
    Verdict canRemain(Subject subject, ClusterNode node, Layout layout) {
        return null;
    }

    final Verdict yes(String reason) {
        return new Verdict(name, Verdict.Answer.YES, reason);
    }

    final Verdict throttle(String reason) {
        return new Verdict(name, Verdict.Answer.THROTTLE, reason);
    }

    final Verdict no(String reason) {
        return new Verdict(name, Verdict.Answer.NO, reason);
    }
}
