package dev.larch.node.freeze;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.Section;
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
    public static final Section<MigrationRecord> SECTION =
            Section.of("migrations", MigrationRecord::fromJson, MigrationRecord::toJson);

    public MigrationRecord {
        assert mappingVersion == 0 || attempt > 0 : "a switch is decided for no attempt";
    }

    public static @Nullable MigrationRecord of(ClusterState state, String indexUuid) {
        return SECTION.get(state, indexUuid);
    }

    private static MigrationRecord fromJson(JsonObject json) {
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

    MigrationRecord abandoned() {
        assert !isDecided() : "a decided switch is taken back";
        return new MigrationRecord(id, plan, 0, 0, mappings);
    }

    public ClusterState storedIn(ClusterState state, String indexUuid) {
        return SECTION.put(state, indexUuid, this);
    }

    private JsonObject toJson() {
        return JsonObject.builder()
                .put("id", id)
                .put("plan", plan.toJson())
                .put("attempt", attempt)
                .put("mapping_version", mappingVersion)
                .put("mappings", mappings)
                .build();
    }
}
