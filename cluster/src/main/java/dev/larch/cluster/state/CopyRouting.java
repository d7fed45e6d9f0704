package dev.larch.cluster.state;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One copy of a shard. A move is two copies: the {@code RELOCATING} source and an {@code INITIALIZING} target, each
 * naming the other's node. The target is never the primary.
 *
 * @param allocationId new each time the copy is given to a node; empty while it is unassigned
 */
public record CopyRouting(
        String allocationId,
        @Nullable String node,
        boolean primary,
        CopyState state,
        @Nullable String relocatingNode,
        @Nullable Unassigned unassigned) {
    public static CopyRouting unassigned(boolean primary, Unassigned why) {
        return new CopyRouting("", null, primary, CopyState.UNASSIGNED, null, why);
    }

    public boolean isAssigned() {
        return node != null;
    }

    /** Whether it serves requests. */
    public boolean isActive() {
        return state == CopyState.STARTED || state == CopyState.RELOCATING;
    }

    public boolean isRelocationTarget() {
        return state == CopyState.INITIALIZING && relocatingNode != null;
    }

    public boolean isOn(String nodeId) {
        return nodeId.equals(node);
    }

    /** The node of a copy that is known to be assigned. */
    public String assignedNode() {
        return Objects.requireNonNull(node, "the copy is unassigned");
    }

    public int failures() {
        return unassigned == null ? 0 : unassigned.failures();
    }

    public CopyRouting initializingOn(String nodeId, String newAllocationId) {
        Unassigned why =
                unassigned == null ? null : unassigned.withDelayed(false).withRefused(false);
        return new CopyRouting(newAllocationId, nodeId, primary, CopyState.INITIALIZING, null, why);
    }

    public CopyRouting started() {
        return new CopyRouting(allocationId, node, primary, CopyState.STARTED, null, null);
    }

    public CopyRouting withPrimary(boolean leads) {
        return new CopyRouting(allocationId, node, leads, state, relocatingNode, unassigned);
    }
}
