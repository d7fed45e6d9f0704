package dev.larch.cluster.service;

import dev.larch.cluster.state.ClusterState;

/**
 * The outcome of a change.
 *
 * @param state a state that includes the change
 * @param acknowledged whether every node applied it in time
 */
public record Submitted(ClusterState state, boolean acknowledged) {}
