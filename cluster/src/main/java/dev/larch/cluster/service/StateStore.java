package dev.larch.cluster.service;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.StateDiff;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Where the master's decisions become durable and known. */
public interface StateStore {
    /** The newest committed state. Fails with {@code not_master_exception} unless this node is the master. */
    ClusterState latest();

    /** The nodes of which a majority must store a change. Fails unless this node is the master. */
    Set<String> voters();

    /**
     * Makes the state durable and starts to hand it to the nodes. The result completes when they have all answered,
     * with whether each has applied it.
     */
    CompletableFuture<Boolean> commit(StateDiff diff, ClusterState after);
}
