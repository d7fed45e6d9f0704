package dev.larch.node.migration;

import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.migration.MigrationPlan;

/** One migration of one index, as the parameters of its task. */
record MigrationSpec(String id, String index, String indexUuid, MigrationPlan plan, boolean dryRun) {
    /** The kind of the task. */
    static final String ACTION = "indices:admin/migrate";

    static MigrationSpec fromParams(JsonObject params) {
        JsonFields fields = params.fields("migration");
        return new MigrationSpec(
                fields.requiredString("id"),
                fields.requiredString("index"),
                fields.requiredString("index_uuid"),
                MigrationPlan.parse(fields.objectOrEmpty("plan")),
                fields.bool("dry_run", false));
    }

    JsonObject toParams() {
        return JsonObject.builder()
                .put("id", id)
                .put("index", index)
                .put("index_uuid", indexUuid)
                .put("plan", plan.toJson())
                .put("dry_run", dryRun)
                .build();
    }

    String describe() {
        return (dryRun ? "try a migration of [" : "migrate [") + index + "]";
    }
}
