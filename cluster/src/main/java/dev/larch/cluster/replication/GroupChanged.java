package dev.larch.cluster.replication;

import dev.larch.cluster.placement.ShardEvents;
import dev.larch.cluster.shards.ShardReports;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.ShardGroup;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.index.shard.definition.ShardId;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the leader of a shard tells the master about its group. It takes effect only on the group that the leader last
 * saw in the state, so a report that arrives late undoes nothing.
 *
 * @param group null if the shard has gone back to a local log
 */
record GroupChanged(
        ShardId shard,
        long generation,
        @Nullable ShardGroup seen,
        @Nullable ShardGroup group,
        String leader,
        long term) {
    ClusterState applyTo(ClusterState state) {
        return ShardReports.change(state, shard, this::applyTo);
    }

    ShardRouting applyTo(ShardRouting routing) {
        if (routing.generation() != generation
                || !Objects.equals(routing.group(), seen)
                || term < routing.primaryTerm()) {
            return routing;
        }
        // A node that has stopped getting the log must never be taken for a source of the shard.
        Set<String> inSync = new HashSet<>(routing.inSync());
        inSync.retainAll(group == null ? Set.of(leader) : group.voters());
        ShardRouting changed = routing.withGroup(group).withInSync(inSync).withPrimaryTerm(term);
        CopyRouting copy = changed.copyOn(leader);
        return copy != null && copy.isActive() ? ShardEvents.elected(changed, leader, term) : changed;
    }
}
