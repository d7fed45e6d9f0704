package dev.larch.index.mapping.report;

import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Wildcards;
import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.MappingPrinter;
import dev.larch.index.mapping.ObjectMapping;
import dev.larch.index.mapping.TypeMapping;
import dev.larch.index.mapping.field.FieldType;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Lists the mappings of single fields, by full name. */
public final class FieldListing {
    private FieldListing() {}

    /** The fields of one type, and the metadata fields, whose names match any of the patterns. */
    public static JsonObject of(Mapping mapping, String typeName, List<String> patterns, boolean withDefaults) {
        TypeMapping type = Objects.requireNonNull(mapping.type(typeName));
        Map<String, Supplier<JsonObject>> mappings = new TreeMap<>();
        collect(type.root(), withDefaults, mappings);
        for (FieldType field : mapping.fields()) {
            String name = field.name();
            if (mapping.isMetaField(name)) {
                mappings.put(
                        name,
                        () -> type.toJson().get(name) instanceof JsonObject options
                                ? JsonObject.of(name, options)
                                : JsonObject.EMPTY);
            }
        }
        JsonObject.Builder listing = JsonObject.builder();
        mappings.forEach((name, shown) -> {
            if (Wildcards.matchesAny(patterns, name)) {
                listing.put(
                        name,
                        JsonObject.builder()
                                .put("full_name", name)
                                .put("mapping", shown.get())
                                .build());
            }
        });
        return listing.build();
    }

    private static void collect(
            ObjectMapping object, boolean withDefaults, Map<String, Supplier<JsonObject>> mappings) {
        object.fields().values().forEach(field -> collect(field, withDefaults, mappings));
        object.objects().values().forEach(child -> collect(child, withDefaults, mappings));
    }

    private static void collect(FieldType field, boolean withDefaults, Map<String, Supplier<JsonObject>> mappings) {
        String name = field.name();
        mappings.put(
                name, () -> JsonObject.of(MappingPrinter.simpleName(name), MappingPrinter.field(field, withDefaults)));
        field.definition().multiFields().forEach(multiField -> collect(multiField, withDefaults, mappings));
        for (FieldType helper : field.helperFields()) {
            mappings.put(helper.name(), () -> JsonObject.of(helper.name(), JsonObject.of("type", helper.typeName())));
        }
    }
}
