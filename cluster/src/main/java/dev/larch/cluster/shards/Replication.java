package dev.larch.cluster.shards;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;

/** Keeps one shard on this node in step with its other copies. One thread at a time calls it. */
public interface Replication {
    /** For a node that is alone. */
    Replication NONE = new Replication() {
        @Override
        public Standing step(ClusterState state, IndexMetadata index, ShardRouting routing) {
            return Standing.ALONE;
        }

        @Override
        public void close() {}

        @Override
        public void discard() {}
    };

    /** What a step has left the shard as. */
    enum Standing {
        /** This node is in no group for the shard, so a primary here uses a local log. */
        ALONE,
        /** This node is in the shard's group or waits to be, and has no copy that is ready. */
        MEMBER,
        /** This node's copy has caught up with the group. */
        CAUGHT_UP
    }

    /** Does what the state asks for, as far as it can now. It throws only if the copy on this node is broken. */
    Standing step(ClusterState state, IndexMetadata index, ShardRouting routing);

    /** Stops taking part, and keeps the files. */
    void close();

    /** Stops taking part, and removes the replicated log. */
    void discard();
}
