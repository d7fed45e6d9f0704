package dev.larch.server.dialect.version2;

import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.server.dialect.step.Translation;
import dev.larch.server.rest.Reply;
import java.util.Locale;

/** Statistics and recoveries in the shapes of 2.4. */
final class Version2Statistics {
    private Version2Statistics() {}

    static Reply indices(Translation call) {
        return call.serve(Version2Statistics::withOldSections);
    }

    static Reply recovery(Translation call) {
        return call.serve(reply -> JsonEdit.values(
                reply,
                index -> JsonEdit.of(index)
                        .change(
                                "shards",
                                shards -> JsonEdit.objects(
                                        shards,
                                        shard -> shard.with(
                                                "type",
                                                recoveryType(
                                                        shard.fields("shard").requiredString("type")))))
                        .done()));
    }

    static String recoveryType(String current) {
        return switch (current.toUpperCase(Locale.ROOT)) {
            case "PEER" -> "REPLICA";
            case "SNAPSHOT" -> "SNAPSHOT";
            default -> "STORE";
        };
    }

    /**
     * Gives each full set of sections the two that later moved into that of searches. Suggestions are counted there;
     * percolations are not told from other searches, and clients need the fields, so those are zero.
     */
    private static JsonObject withOldSections(JsonObject tree) {
        if (tree.get("search") instanceof JsonObject search && search.has("suggest_total") && tree.has("docs")) {
            JsonObject suggest = JsonObject.of("total", search.get("suggest_total"))
                    .with("time_in_millis", search.get("suggest_time_in_millis"))
                    .with("current", search.get("suggest_current"));
            return tree.with("suggest", suggest)
                    .with(
                            "percolate",
                            JsonObject.of("total", 0).with("time_in_millis", 0).with("current", 0));
        }
        JsonObject.Builder changed = JsonObject.builder();
        tree.forEach(
                (key, value) -> changed.put(key, value instanceof JsonObject inner ? withOldSections(inner) : value));
        return changed.build();
    }
}
