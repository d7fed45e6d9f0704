package dev.larch.server.dialect.version2;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonBoolean;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.time.DateFormatter;
import dev.larch.index.mapping.field.FrequencyFilter;

/** Shows a stored mapping as Elasticsearch 2 would: the reverse of what {@code LegacyFields} does. */
final class OldMappings {
    private OldMappings() {}

    /** Takes the mapping of one type. */
    static JsonObject showType(JsonObject type) {
        JsonObject all = type.object("_all");
        JsonObject shown = type.without("_all");
        if (!all.equals(JsonObject.of("enabled", true))) {
            shown = shown.with(
                    "_all",
                    all.isEmpty()
                            ? JsonObject.of("enabled", false)
                            : showNorms(Json.of(true).equals(all.get("enabled")) ? all.without("enabled") : all));
        }
        return showMembers(shown, "properties");
    }

    /** Takes the mapping of one field or object, with or without its defaults. */
    static JsonObject showField(JsonObject field) {
        String type = field.get("type") instanceof JsonString(String name) ? name : "object";
        JsonObject.Builder shown = showNorms(showMembers(showMembers(field, "properties"), "fields")).toBuilder();
        boolean indexed = !Json.of(false).equals(field.get("index"));
        switch (type) {
            case "text" -> {
                shown.put("type", "string").remove("index").remove("fielddata").remove("fielddata_frequency_filter");
                JsonObject frequency = field.object("fielddata_frequency_filter");
                if (indexed && !Json.of(true).equals(field.get("fielddata"))) {
                    shown.put("fielddata", JsonObject.of("format", "disabled"));
                } else if (!frequency.isEmpty() && !frequency.equals(FrequencyFilter.KEEPS_ALL)) {
                    shown.put("fielddata", JsonObject.of("filter", JsonObject.of("frequency", frequency)));
                }
            }
            case "keyword" -> shown.put("type", "string").put("index", "not_analyzed");
            case "date" -> shown.put("format", field.fields(type).string("format", DateFormatter.DEFAULT_PATTERN));
            default -> {}
        }
        if (!indexed) {
            shown.put("index", "no");
            if (Json.of(false).equals(field.get("doc_values"))) {
                shown.remove("doc_values");
            }
        }
        return shown.build();
    }

    private static JsonObject showNorms(JsonObject field) {
        return field.get("norms") instanceof JsonBoolean norms
                ? field.with("norms", JsonObject.of("enabled", norms))
                : field;
    }

    private static JsonObject showMembers(JsonObject parent, String key) {
        if (!(parent.get(key) instanceof JsonObject members)) {
            return parent;
        }
        JsonObject.Builder shown = JsonObject.builder();
        members.forEach((name, member) -> shown.put(name, showField(member.asObject(name))));
        return parent.with(key, shown.build());
    }
}
