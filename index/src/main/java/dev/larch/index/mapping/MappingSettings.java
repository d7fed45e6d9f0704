package dev.larch.index.mapping;

import dev.larch.common.settings.Setting;
import dev.larch.index.cost.WorkBudget;
import dev.larch.index.mapping.field.FieldOptions;
import dev.larch.index.mapping.field.IndexContext;
import dev.larch.index.mapping.similarity.Similarities;
import java.util.List;
import java.util.stream.Stream;

/** The index settings that shape a mapping. */
public final class MappingSettings {
    public static final Setting<Long> TOTAL_FIELDS_LIMIT =
            limit("total_fields", 1000).describe("The most fields, objects and aliases that a mapping may have.");
    public static final Setting<Long> DEPTH_LIMIT =
            limit("depth", 20).describe("How deep objects may nest in a mapping.");
    public static final Setting<Long> NESTED_FIELDS_LIMIT =
            limit("nested_fields", 50).describe("The most fields of type nested that a mapping may have.");
    public static final Setting<Long> NESTED_OBJECTS_LIMIT =
            limit("nested_objects", 10_000).describe("The most nested objects that one document may have.");
    public static final Setting<Long> FIELD_NAME_LENGTH_LIMIT =
            limit("field_name_length", Long.MAX_VALUE).describe("The longest name that a field may have.");
    public static final Setting<Boolean> IGNORE_DYNAMIC_BEYOND_LIMIT = Setting.bool(
                    "index.mapping.total_fields.ignore_dynamic_beyond_limit", false)
            .dynamic()
            .describe("Whether a document is kept, with its new fields unmapped, once the field limit is reached.");
    public static final Setting<Boolean> SINGLE_TYPE = Setting.bool("index.mapping.single_type", true)
            .describe("Whether the index is limited to one mapping type.");
    public static final Setting<Boolean> DYNAMIC_TYPES = Setting.bool("index.mapper.dynamic", true)
            .dynamic()
            .describe("Whether a document may create its mapping type.");
    public static final Setting<Integer> ATTACHMENT_CHARS = Setting.integer(
                    "index.mapping.attachment.indexed_chars", 100_000, -1)
            .describe("How many characters of an attachment are indexed; -1 for all.");

    public static final List<Setting<?>> ALL = Stream.of(
                    List.<Setting<?>>of(
                            TOTAL_FIELDS_LIMIT,
                            DEPTH_LIMIT,
                            NESTED_FIELDS_LIMIT,
                            NESTED_OBJECTS_LIMIT,
                            WorkBudget.STEPS,
                            FIELD_NAME_LENGTH_LIMIT,
                            IGNORE_DYNAMIC_BEYOND_LIMIT,
                            SINGLE_TYPE,
                            DYNAMIC_TYPES,
                            ATTACHMENT_CHARS,
                            IndexContext.LEGACY_DEFAULTS,
                            FieldOptions.COERCE_BY_DEFAULT,
                            FieldOptions.IGNORE_MALFORMED_BY_DEFAULT,
                            Similarities.DEFINITIONS),
                    IndexSorting.SETTINGS)
            .flatMap(List::stream)
            .toList();

    private MappingSettings() {}

    private static Setting<Long> limit(String name, long fallback) {
        return Setting.longValue("index.mapping." + name + ".limit", fallback, 0)
                .dynamic();
    }
}
