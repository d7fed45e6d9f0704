package dev.larch.node.templates;

import dev.larch.cluster.state.AliasMetadata;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;

/**
 * What a template or a request says about a new index.
 *
 * @param settings every key starts with {@code index.}
 * @param mappings by type name
 */
public record IndexDefinition(Settings settings, JsonObject mappings, Map<String, AliasMetadata> aliases) {
    public static final IndexDefinition EMPTY = new IndexDefinition(Settings.EMPTY, JsonObject.EMPTY, Map.of());
    public static final String DEFAULT_TYPE = "_doc";
    static final String DEFAULT_MAPPING = "_default_";

    /** Reads {@code settings}, {@code mappings} and {@code aliases}; {@code typed} mappings are keyed by type name. */
    public static IndexDefinition read(JsonFields fields, boolean typed) {
        JsonObject mappings = fields.objectOrEmpty("mappings");
        if (typed) {
            mappings.forEach((type, mapping) -> mapping.asObject("mapping of type " + type));
        } else if (mappings.size() == 1 && mappings.has(DEFAULT_TYPE)) {
            throw LarchException.illegalArgument(
                    "The mapping definition cannot be nested under a type [_doc] unless include_type_name is set to true.");
        }
        return new IndexDefinition(
                Settings.from(fields.objectOrEmpty("settings")).prefixed("index."),
                typed || mappings.isEmpty() ? mappings : JsonObject.of(DEFAULT_TYPE, mappings),
                AliasMetadata.readAll(fields.objectOrEmpty("aliases")));
    }

    /** The mapping of the only type, without its name. */
    public static JsonObject typeless(JsonObject mappings) {
        JsonObject types = mappings.without(DEFAULT_MAPPING);
        return types.isEmpty()
                ? JsonObject.EMPTY
                : types.object(types.keys().iterator().next());
    }

    public IndexDefinition withSettings(Settings changed) {
        return new IndexDefinition(changed, mappings, aliases);
    }

    /** Lays another definition over this one. An alias replaces the whole alias of its name. */
    IndexDefinition overlaidBy(IndexDefinition above, BinaryOperator<JsonObject> mergeMapping) {
        Map<String, AliasMetadata> allAliases = new TreeMap<>(aliases);
        allAliases.putAll(above.aliases);
        return new IndexDefinition(
                settings.updatedWith(above.settings),
                MappingLayers.mergeTypes(mappings, above.mappings, mergeMapping),
                allAliases);
    }

    /** With all three keys, as legacy templates and simulations print it. */
    public JsonObject toJson(boolean typed, boolean flatSettings) {
        return JsonObject.builder()
                .put("settings", settings.toJson(flatSettings))
                .put("mappings", typed ? mappings : typeless(mappings))
                .put("aliases", AliasMetadata.toJson(aliases))
                .build();
    }

    /** Without types and without the keys that say nothing, as composable templates print it. */
    JsonObject toSparseJson(boolean flatSettings) {
        JsonObject.Builder json = JsonObject.builder();
        toJson(false, flatSettings)
                .forEach((key, part) -> json.putIfPresent(key, JsonObject.EMPTY.equals(part) ? null : part));
        return json.build();
    }
}
