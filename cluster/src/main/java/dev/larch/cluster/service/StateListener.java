package dev.larch.cluster.service;

import dev.larch.cluster.state.ClusterState;

/** Follows the cluster state. It is called for one state at a time, and must not wait for a later one. */
@FunctionalInterface
public interface StateListener {
    void changed(ClusterState before, ClusterState after);
}
