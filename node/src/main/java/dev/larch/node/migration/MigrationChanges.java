package dev.larch.node.migration;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.node.freeze.MigrationRecord;
import dev.larch.node.indices.Indices;
import dev.larch.node.indices.SnapshotHolds;

/** The changes to the cluster state that a migration makes. Each may be repeated without harm. */
final class MigrationChanges {
    private MigrationChanges() {}

    static void register(ClusterService service, Indices indices) {
        service.register(BeginAttempt.class, BeginAttempt::applyTo);

        service.register(DecideSwitch.class, (decide, state) -> decide.applyTo(state, indices));
        service.register(EndMigration.class, EndMigration::applyTo);
    }

    /** Records the migration, and opens a new attempt to switch, which ends any before it. */
    record BeginAttempt(MigrationSpec spec) {
        ClusterState applyTo(ClusterState state) {
            state.requireIndex(spec.index(), spec.indexUuid());
            MigrationRecord known = MigrationRecord.of(state, spec.indexUuid());
            if (known != null && known.id().equals(spec.id()) && known.isDecided()) {
                return state;
            }
            return new MigrationRecord(spec.id(), spec.plan(), state.version() + 1, 0, JsonObject.EMPTY)
                    .storedIn(state, spec.indexUuid());
        }
    }

    /** Gives the index its new mapping, unless the attempt has been abandoned or a snapshot is copying the old segments. */
    record DecideSwitch(MigrationSpec spec, long attempt) {
        ClusterState applyTo(ClusterState state, Indices indices) {
            IndexMetadata index = state.requireIndex(spec.index(), spec.indexUuid());
            MigrationRecord known = MigrationRecord.of(state, spec.indexUuid());
            if (known == null || known.attempt() != attempt || known.isDecided()) {
                return state;
            }
            if (SnapshotHolds.holds(state, spec.index())) {
                return state;
            }
            IndexSchema schema = spec.plan().applyTo(indices.pendingSchemaOf(index));
            JsonObject mappings = schema.mapping().toJson();
            // The version must rise even if only analysis changes, so that writes parsed before are told apart.
            IndexMetadata migrated = index.withSettings(schema.settings())
                    .withMappings(JsonObject.EMPTY)
                    .withMappings(mappings);
            return new MigrationRecord(spec.id(), spec.plan(), attempt, migrated.mappingVersion(), mappings)
                    .storedIn(state.withIndex(migrated), spec.indexUuid());
        }
    }

    /** Removes the record. A decided one stays until every shard has logged the switch. */
    record EndMigration(MigrationSpec spec, boolean allSwitched) {
        ClusterState applyTo(ClusterState state) {
            MigrationRecord known = MigrationRecord.of(state, spec.indexUuid());
            boolean needed = known != null
                    && known.isDecided()
                    && !allSwitched
                    && state.index(spec.index(), spec.indexUuid()) != null;
            return known == null || needed || !known.id().equals(spec.id())
                    ? state
                    : state.withEntry(MigrationRecord.SECTION, spec.indexUuid(), null);
        }
    }
}
