package dev.larch.node.migration;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.node.freeze.MigrationRecord;
import dev.larch.node.persistent.PersistentTask;
import dev.larch.node.repository.RunningSnapshot;
import java.util.function.Function;

/** The changes to the cluster state that a migration makes. Each may be repeated without harm. */
final class MigrationChanges {
    private MigrationChanges() {}

    static void register(ClusterService service, Function<IndexMetadata, IndexSchema> schemas) {
        service.register(BeginAttempt.class, BeginAttempt::applyTo);

        service.register(DecideSwitch.class, (decide, state) -> decide.applyTo(state, schemas));
        service.register(EndMigration.class, EndMigration::applyTo);
    }

    /** Records the migration, and opens a new attempt to switch, which ends any before it. A run that has been
     * replaced may still ask after the task has ended, when the record could be that of the next migration.
     */
    record BeginAttempt(MigrationSpec spec) {
        ClusterState applyTo(ClusterState state) {
            state.requireIndex(spec.index(), spec.indexUuid());
            MigrationRecord known = MigrationRecord.of(state, spec.indexUuid());
            if (!isUnfinished(state) || (known != null && known.id().equals(spec.id()) && known.isDecided())) {
                return state;
            }
            return new MigrationRecord(spec.id(), spec.plan(), state.version() + 1, 0, JsonObject.EMPTY)
                    .storedIn(state, spec.indexUuid());
        }

        /** A migration's only checkpoint is its result. */
        private boolean isUnfinished(ClusterState state) {
            return PersistentTask.all(state).values().stream()
                    .anyMatch(task -> task.kind().equals(MigrationSpec.ACTION)
                            && task.checkpoint() == null
                            && MigrationSpec.fromParams(task.params()).id().equals(spec.id()));
        }
    }

    /** Gives the index its new mapping, unless the attempt has been abandoned or a snapshot is copying the old segments. */
    record DecideSwitch(MigrationSpec spec, long attempt) {
        ClusterState applyTo(ClusterState state, Function<IndexMetadata, IndexSchema> schemas) {
            IndexMetadata index = state.requireIndex(spec.index(), spec.indexUuid());
            MigrationRecord known = MigrationRecord.of(state, spec.indexUuid());
            if (known == null || known.attempt() != attempt || known.isDecided()) {
                return state;
            }
            if (RunningSnapshot.holds(state, spec.index())) {
                return state;
            }
            IndexSchema schema = spec.plan().applyTo(schemas.apply(index));
            JsonObject mappings = schema.mapping().toJson();
            // The version must rise even if only analysis changes, so that writes parsed before are told apart.
            IndexMetadata migrated = index.withSettings(schema.settings())
                    .withMappings(JsonObject.EMPTY)
                    .withMappings(mappings);
            assert migrated.mappingVersion() > index.mappingVersion() : "the switch has the version of the old mapping";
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
                    : MigrationRecord.SECTION.remove(state, spec.indexUuid());
        }
    }
}
