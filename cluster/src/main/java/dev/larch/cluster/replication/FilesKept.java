package dev.larch.cluster.replication;

import dev.larch.cluster.shards.ShardReports;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.ShardGroup;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.index.shard.definition.ShardId;
import java.util.HashSet;
import java.util.Set;

/**
 * A voter tells the master that it still has files from which its log goes on. The master forgets a node's files when it
 * replaces their copy, and relies on another copy that may be dead by then and later prove too far behind.
 */
record FilesKept(ShardId shard, long generation, String groupId, String node) {
    ClusterState applyTo(ClusterState state) {
        return ShardReports.change(state, shard, this::applyTo);
    }

    /** Only a shard of which no copy serves has a use for them. */
    boolean isNewsTo(ShardRouting routing) {
        ShardGroup group = routing.group();
        return routing.generation() == generation
                && group != null
                && group.id().equals(groupId)
                && group.voters().contains(node)
                && !routing.inSync().contains(node)
                && routing.copyOn(node) == null
                && routing.activeCopies().isEmpty()
                && !routing.source().isNew();
    }

    ShardRouting applyTo(ShardRouting routing) {
        if (!isNewsTo(routing)) {
            return routing;
        }
        Set<String> inSync = new HashSet<>(routing.inSync());
        inSync.add(node);
        return routing.withInSync(inSync);
    }
}
