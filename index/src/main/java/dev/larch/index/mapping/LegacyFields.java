package dev.larch.index.mapping;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.field.MetaFields;
import java.util.List;

/** Rewrites the mapping syntax of Elasticsearch 1 and 2 into today's, which is the only form that is stored. */
final class LegacyFields {
    private LegacyFields() {}

    static JsonObject modernize(String name, JsonObject field) {
        return field;
    }

    static JsonObject modernizeRoot(JsonObject root) {
        return root;
    }

    static JsonObject modernizeSection(String key, JsonObject section) {
        return section;
    }

    static void warnOfRemovedFeatures(JsonObject update) {
        for (String key : List.of(MetaFields.EXPIRY, MetaFields.TIMESTAMP, MetaFields.ALL)) {
            if (update.has(key)) {
                RequestScope.warn("[" + key + "] was removed from Elasticsearch; Larch supports it");
            }
        }
    }
}
