package dev.larch.node.admin;

import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Why a shard, or the whole cluster, takes no writes. Each red shard has one. */
public record Outage(Cause cause, String explanation) {
    /** The kinds of outage. */
    public enum Cause {
        NO_MASTER,
        NO_MAJORITY,
        NO_LEADER,
        PRIMARY_FAILED,
        PRIMARY_UNASSIGNED,
        PRIMARY_INITIALIZING
    }

    /** As a node without a master sees it; the state is the last that it had. */
    public static Outage noMaster(ClusterState state) {
        List<String> eligible = state.nodes().values().stream()
                .filter(ClusterNode::isMasterEligible)
                .map(ClusterNode::name)
                .sorted()
                .toList();
        return new Outage(
                Cause.NO_MASTER,
                state.version() == 0
                        ? "this node has found no master since it started"
                        : "this node has no master: it reaches no majority of the master-eligible nodes, last known as "
                                + eligible + ", and what it knows of the shards may be out of date");
    }

    /** Null unless the shard is red. */
    public static @Nullable Outage of(ClusterState state, String index, ShardRouting shard) {
        if (ClusterHealth.of(state, shard).status() != HealthStatus.RED) {
            return null;
        }
        String name = nameOf(index, shard);
        CopyRouting primary = shard.primary();
        if (!shard.hasMajority(state.nodes().keySet())) {
            List<String> away = shard.voters().stream()
                    .filter(voter -> !state.nodes().containsKey(voter))
                    .toList();
            return new Outage(
                    Cause.NO_MAJORITY,
                    name + " has no majority: of its " + shard.voters().size() + " voters, the nodes " + away
                            + " are not in the cluster" + lastFailure(shard));
        }
        if (primary.isAssigned()) {
            return new Outage(
                    Cause.PRIMARY_INITIALIZING,
                    "the primary of " + name + " is still being opened on "
                            + names(state, List.of(primary.assignedNode())) + lastFailure(shard));
        }
        Unassigned why = Objects.requireNonNull(primary.unassigned());
        if (why.reason() == Unassigned.Reason.ALLOCATION_FAILED) {
            return new Outage(Cause.PRIMARY_FAILED, "the primary of " + name + " has failed: " + why.details());
        }
        return new Outage(
                Cause.PRIMARY_UNASSIGNED,
                "the primary of " + name + " has no node; it became unassigned with [" + why.reason() + "]"
                        + lastFailure(shard));
    }

    /** For a shard whose voters are in the cluster, but of which none says that it leads. */
    static Outage noLeader(ClusterState state, String index, ShardRouting shard, Collection<String> voting) {
        List<String> silent =
                shard.voters().stream().filter(voter -> !voting.contains(voter)).toList();
        return new Outage(
                Cause.NO_LEADER,
                nameOf(index, shard) + " has no leader: its voters are " + names(state, shard.voters()) + ", and "
                        + (silent.isEmpty()
                                ? "they have not elected one"
                                : names(state, silent) + " do not answer or have no working log")
                        + lastFailure(shard));
    }

    /** That of some red shard; null if there is none. */
    public static @Nullable Outage firstIn(ClusterState state) {
        for (String index : state.indices().keySet()) {
            for (ShardRouting shard : state.routingOf(index).shards()) {
                Outage outage = of(state, index, shard);
                if (outage != null) {
                    return outage;
                }
            }
        }
        return null;
    }

    private static String lastFailure(ShardRouting shard) {
        for (CopyRouting copy : shard.listedCopies()) {
            Unassigned why = copy.unassigned();
            if (why != null && why.reason() == Unassigned.Reason.ALLOCATION_FAILED) {
                return "; a copy has failed: " + why.details();
            }
        }
        return "";
    }

    private static String nameOf(String index, ShardRouting shard) {
        return "[" + index + "][" + shard.number() + "]";
    }

    private static List<String> names(ClusterState state, Collection<String> nodeIds) {
        return nodeIds.stream()
                .map(id -> state.nodes().get(id) instanceof ClusterNode node ? node.name() : id)
                .sorted()
                .toList();
    }
}
