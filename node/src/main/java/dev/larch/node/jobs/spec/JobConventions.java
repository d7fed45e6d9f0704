package dev.larch.node.jobs.spec;

import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;

/**
 * What the dialect of a job's request means for its writes.
 *
 * @param keepsTypes whether a reindex keeps each document's type even in an index that has only one, as before 7.0
 * @param indexDefaults for the indices that the job creates
 */
public record JobConventions(boolean keepsTypes, Settings indexDefaults) {
    /** Those of 7.10, and of a stored job that names none. */
    public static final JobConventions NATIVE = new JobConventions(false, Settings.EMPTY);

    static JobConventions fromJson(JsonObject json) {
        JsonFields fields = json.fields("conventions");
        return new JobConventions(
                fields.bool("keeps_types", false), Settings.from(fields.objectOrEmpty("index_defaults")));
    }

    JsonObject toJson() {
        return JsonObject.of("keeps_types", keepsTypes).with("index_defaults", indexDefaults.toJson(true));
    }
}
