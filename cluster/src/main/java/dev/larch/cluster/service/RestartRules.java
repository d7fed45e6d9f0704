package dev.larch.cluster.service;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexRouting;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import java.util.Map;

/** What a restart makes of a shard's routing, and so which changes of the cluster state it could do without. */
public final class RestartRules {
    private RestartRules() {}

    /** Whether a primary that starts from this routing opens the files that it finds, instead of clearing them. */
    public static boolean keepsItsFiles(ShardRouting shard) {
        return !shard.source().isNew()
                || (shard.generation() == 0 && shard.source().equals(RecoverySource.EMPTY));
    }

    /**
     * Whether a single node's restart would come to the same end without the change, so that nobody need wait for its
     * sync. That holds for the opening of shards, as long as none was filled or started afresh.
     */
    static boolean isRecomputable(ClusterState before, ClusterState after) {
        if (!before.indices().equals(after.indices())
                || !before.hasSameSections(after)
                || !before.persistentSettings().equals(after.persistentSettings())) {
            return false;
        }
        for (Map.Entry<String, IndexRouting> index : after.routing().entrySet()) {
            IndexRouting earlier = before.routingOf(index.getKey());
            if (earlier != index.getValue() && !keepsData(earlier, index.getValue())) {
                return false;
            }
        }
        return true;
    }

    private static boolean keepsData(IndexRouting before, IndexRouting after) {
        for (ShardRouting shard : after.shards()) {
            ShardRouting last = before.shard(shard.number());
            if (last.generation() != shard.generation()
                    || !(keepsItsFiles(last) || last.source().equals(shard.source()))) {
                return false;
            }
        }
        return true;
    }
}
