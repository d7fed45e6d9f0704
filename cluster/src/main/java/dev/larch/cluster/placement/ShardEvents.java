package dev.larch.cluster.placement;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.CopyState;
import dev.larch.cluster.state.IndexRouting;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What nodes report about their shard copies, as changes of a shard's routing. A report about a copy that is no longer
 * in the routing changes nothing. Placement runs afterwards and finds nodes for what became unassigned.
 */
public final class ShardEvents {
    private ShardEvents() {}

    /** The copy has its data and serves. If it is the target of a move, it takes the place of the source. */
    public static ShardRouting started(ShardRouting shard, String allocationId) {
        CopyRouting copy = shard.copy(allocationId);
        if (copy == null || copy.state() != CopyState.INITIALIZING) {
            return shard;
        }
        CopyRouting source = counterpart(shard, copy);
        ShardRouting changed = source == null
                ? shard.replace(copy, copy.started())
                : shard.replace(copy, copy.started().withPrimary(source.primary()))
                        .replace(source, null);
        Set<String> inSync = new HashSet<>(shard.inSync());
        inSync.add(copy.assignedNode());
        // Whether an empty shard goes on waiting for its replicas is for NewShards to say.
        boolean mayWait = shard.source().kind() == RecoverySource.Kind.EMPTY_STORE
                && shard.copies().size() > 1;
        return forgetReplaced(changed.withInSync(inSync))
                .withSource(mayWait ? shard.source() : RecoverySource.EXISTING);
    }

    /** The copy could not start, or broke while it served. */
    public static ShardRouting failed(ShardRouting shard, String allocationId, String details, long nowMillis) {
        CopyRouting copy = shard.copy(allocationId);
        if (copy == null) {
            return shard;
        }
        String message = "failed shard on node [" + copy.node() + "]: " + details;
        Unassigned why = new Unassigned(
                Unassigned.Reason.ALLOCATION_FAILED, nowMillis, message, copy.failures() + 1, copy.node(), false);
        return unassign(shard, copy, why);
    }

    /** The copy on the node leads the shard from the given term on. A report from an earlier term changes nothing. */
    public static ShardRouting elected(ShardRouting shard, String nodeId, long term) {
        CopyRouting leader = shard.copyOn(nodeId);
        if (leader == null || term < shard.primaryTerm()) {
            return shard;
        }
        return (leader.isRelocationTarget() ? shard : promote(shard, leader)).withPrimaryTerm(term);
    }

    /** The node's process has started again, so each of its copies must be opened before it serves. */
    public static ClusterState restarted(ClusterState state, String nodeId, long nowMillis) {
        Unassigned why = new Unassigned(Unassigned.Reason.CLUSTER_RECOVERED, nowMillis, null, 0, nodeId, false);
        Map<String, IndexRouting> routing = new TreeMap<>();
        state.routing()
                .forEach((name, index) -> routing.put(
                        name,
                        new IndexRouting(index.shards().stream()
                                .map(shard -> restarted(shard, nodeId, why))
                                .toList())));
        return state.withIndices(state.indices(), routing);
    }

    private static ShardRouting restarted(ShardRouting shard, String nodeId, Unassigned why) {
        CopyRouting copy = shard.copyOn(nodeId);
        ShardRouting changed = copy == null ? shard : unassign(shard, copy, why);
        // What made a copy fail there, such as a full disk, may have been repaired.
        return changed.withCopies(changed.copies().stream()
                .map(other -> !other.isAssigned()
                                && other.unassigned() != null
                                && nodeId.equals(other.unassigned().lastNode())
                        ? CopyRouting.unassigned(
                                other.primary(), other.unassigned().withoutFailures())
                        : other)
                .toList());
    }

    /** Takes a copy from its node. That ends a move it is part of, and an active replica follows a lost primary. */
    static ShardRouting unassign(ShardRouting shard, CopyRouting copy, Unassigned why) {
        CopyRouting other = counterpart(shard, copy);
        if (other != null && copy.isRelocationTarget()) {
            return shard.replace(other, other.started()).replace(copy, null);
        }
        ShardRouting changed = other == null ? shard : shard.replace(other, null);
        changed = changed.replace(copy, CopyRouting.unassigned(copy.primary(), why));
        List<CopyRouting> active = changed.activeCopies();
        return copy.primary() && !active.isEmpty() ? promote(changed, active.getFirst()) : changed;
    }

    static ShardRouting promote(ShardRouting shard, CopyRouting leader) {
        List<CopyRouting> copies = new ArrayList<>();
        int position = shard.copies().indexOf(leader);
        for (CopyRouting copy : shard.copies()) {
            copies.add(copy.withPrimary(copies.size() == position));
        }
        return shard.withCopies(copies);
    }

    /**
     * Drops from the in-sync set each node that no copy is on or waits for. It does not while a copy has yet to get its
     * files: the copy that seems to serve may be gone and behind, and the node may have the only files that are of use.
     */
    static ShardRouting forgetReplaced(ShardRouting shard) {
        if (shard.activeCopies().isEmpty() || shard.listedCopies().stream().anyMatch(copy -> lacksFiles(shard, copy))) {
            return shard;
        }
        Set<String> holders = new HashSet<>();
        for (CopyRouting copy : shard.copies()) {
            if (copy.isAssigned()) {
                holders.add(copy.node());
            }
            if (copy.unassigned() != null && copy.unassigned().lastNode() != null) {
                holders.add(copy.unassigned().lastNode());
            }
        }
        holders.retainAll(shard.inSync());
        return holders.size() == shard.inSync().size() ? shard : shard.withInSync(holders);
    }

    private static boolean lacksFiles(ShardRouting shard, CopyRouting copy) {
        Unassigned why = copy.unassigned();
        String node = copy.isAssigned() || why == null ? copy.node() : why.lastNode();
        return node != null && !shard.inSync().contains(node);
    }

    private static @Nullable CopyRouting counterpart(ShardRouting shard, CopyRouting copy) {
        return copy.relocatingNode() == null ? null : shard.copyOn(copy.relocatingNode());
    }
}
