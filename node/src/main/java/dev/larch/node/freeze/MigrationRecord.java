package dev.larch.node.freeze;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.migration.MigrationPlan;
import org.jspecify.annotations.Nullable;

/**
 * A running migration in the cluster state, under the UUID of its index. It is where the switch is decided: the new
 * mapping and the decision are one change, and a frozen shard follows what it finds here.
 *
 * @param attempt the attempt to switch that may still be decided, or was; 0 if there is none
 * @param mappingVersion the version of the new mapping once the switch is decided, and 0 before
 */
public record MigrationRecord(String id, MigrationPlan plan, long attempt, long mappingVersion, JsonObject mappings) {
    public static final String SECTION = "migrations";

    public static @Nullable MigrationRecord of(ClusterState state, String indexUuid) {
        JsonObject json = state.section(SECTION).get(indexUuid);
        if (json == null) {
            return null;
        }
        JsonFields fields = json.fields("migration");
        return new MigrationRecord(
                fields.requiredString("id"),
                MigrationPlan.parse(fields.objectOrEmpty("plan")),
                fields.longValue("attempt", 0),
                fields.longValue("mapping_version", 0),
                fields.objectOrEmpty("mappings"));
    }

    /** Whether the index has its new mapping while some shard may still have the segments of the old one. */
    public static boolean isSwitching(ClusterState state, String indexName) {
        IndexMetadata index = state.index(indexName);
        MigrationRecord record = index == null ? null : of(state, index.uuid());
        return record != null && record.isDecided();
    }

    public boolean isDecided() {
        return mappingVersion > 0;
    }

    MigrationRecord withAttempt(long next) {
        return new MigrationRecord(id, plan, next, mappingVersion, mappings);
    }

    public ClusterState storedIn(ClusterState state, String indexUuid) {
        JsonObject json = JsonObject.builder()
                .put("id", id)
                .put("plan", plan.toJson())
                .put("attempt", attempt)
                .put("mapping_version", mappingVersion)
                .put("mappings", mappings)
                .build();
        return state.withEntry(SECTION, indexUuid, json);
    }
}
