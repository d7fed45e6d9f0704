package dev.larch.node.freeze;

import dev.larch.cluster.state.ClusterState;

/** Makes sure that an undecided attempt is never decided, so that its shards may thaw. It may be repeated. */
record AbandonAttempt(String indexUuid, long attempt) {
    ClusterState applyTo(ClusterState state) {
        MigrationRecord known = MigrationRecord.of(state, indexUuid);
        if (known == null || known.attempt() != attempt || known.isDecided()) {
            return state;
        }
        return known.abandoned().storedIn(state, indexUuid);
    }
}
