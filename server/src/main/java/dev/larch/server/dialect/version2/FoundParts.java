package dev.larch.server.dialect.version2;

import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import java.util.function.Predicate;

/** Elasticsearch 2 answered with what it found, and said nothing of the rest. */
final class FoundParts {
    private FoundParts() {}

    /** A reply without its complaint of what is missing. */
    static JsonObject of(JsonObject reply) {
        return reply.without("error").without("status");
    }

    /** The indices that have something under the key. */
    static JsonObject having(String key, JsonObject indices) {
        return without(indices, index -> index.object(key).isEmpty());
    }

    static JsonObject notEmpty(JsonObject named) {
        return without(named, JsonObject::isEmpty);
    }

    private static JsonObject without(JsonObject named, Predicate<JsonObject> unwanted) {
        JsonEdit kept = JsonEdit.of(named);
        for (String name : named.keys()) {
            if (unwanted.test(named.object(name))) {
                kept.drop(name);
            }
        }
        return kept.done();
    }
}
