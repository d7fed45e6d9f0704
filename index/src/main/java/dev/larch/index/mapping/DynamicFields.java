package dev.larch.index.mapping;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.SourceValue;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The fields and objects that one document, or a series of them, adds to its mapping. */
final class DynamicFields {
    private final Mapping mapping;
    private final TypeMapping type;
    private final Settings settings;
    private final ObjectReader reader;
    private final Map<String, FieldType> fields = new HashMap<>();
    private final Map<String, ObjectMapping> objects = new HashMap<>();
    /** By the path of the object that gains them, then by name. */
    private final Map<String, Map<String, JsonObject>> definitions = new HashMap<>();

    private final Set<String> paths = new HashSet<>();
    private final Set<String> attempted = new HashSet<>();
    private final Set<String> passedOver = new HashSet<>();
    private final @Nullable DynamicFields earlier;
    private long count;

    DynamicFields(Mapping mapping, TypeMapping type) {
        this(mapping, type, null, mapping.declaredFieldCount());
    }

    private DynamicFields(Mapping mapping, TypeMapping type, @Nullable DynamicFields earlier, long count) {
        this.earlier = earlier;
        this.mapping = mapping;
        this.type = type;
        this.settings = mapping.index().settings();
        this.reader = new ObjectReader(mapping.index(), true);
        this.count = count;
    }

    /** For a document that sees these additions, with so many fields counting against the limit. Its own stay apart. */
    DynamicFields forNextDocument(long fieldCount) {
        return new DynamicFields(mapping, type, this, fieldCount);
    }

    void absorb(DynamicFields next) {
        fields.putAll(next.fields);
        objects.putAll(next.objects);
        paths.addAll(next.paths);
        next.definitions.forEach((path, members) ->
                definitions.computeIfAbsent(path, _ -> new HashMap<>()).putAll(members));
    }

    TypeMapping type() {
        return type;
    }

    long count() {
        return count;
    }

    /** The names that were added. */
    Set<String> paths() {
        return paths;
    }

    /** The names that were added or refused. */
    Set<String> attempted() {
        return attempted;
    }

    /** Notes a name whose value maps nothing, such as a null. */
    void passOver(String path) {
        passedOver.add(path);
    }

    Set<String> passedOver() {
        return passedOver;
    }

    @Nullable
    FieldType field(String path) {
        FieldType own = fields.get(path);
        return own != null || earlier == null ? own : earlier.field(path);
    }

    @Nullable
    ObjectMapping object(String path) {
        ObjectMapping own = objects.get(path);
        return own != null || earlier == null ? own : earlier.object(path);
    }

    /** Like the other methods that add, returns false if the limit of fields is reached and the index tolerates that. */
    boolean addField(ObjectMapping parent, String name, SourceValue value) {
        boolean legacy = mapping.index().hasLegacyDefaults();
        return add(parent, name, () -> type.rules().forValue(parent.pathOf(name), name, value, legacy));
    }

    /** A template may make a field of it, such as a point. */
    boolean addObject(ObjectMapping parent, String name) {
        MappingChecks.checkDepth(parent.pathOf(name), MappingChecks.MAX_DEPTH);
        return add(parent, name, () -> type.rules().forObject(parent.pathOf(name), name));
    }

    /** Adds a field for an array only where a template gives it a type that takes arrays whole. */
    boolean addArrayField(ObjectMapping parent, String name) {
        DynamicTemplate template = type.rules().find(parent.pathOf(name), name, "object");
        JsonObject definition = template == null ? JsonObject.EMPTY : template.mappingFor(name, "object");
        return definition.get("type") instanceof JsonString(String typeName)
                && (typeName.equals("geo_point") || typeName.equals("completion"))
                && add(parent, name, () -> definition);
    }

    private boolean add(ObjectMapping parent, String name, Supplier<JsonObject> chosen) {
        String path = parent.pathOf(name);
        attempted.add(path);
        JsonObject definition = Objects.requireNonNullElseGet(definitionInOtherType(path), chosen);
        ObjectMapping holder = read(parent, name, definition);
        long total = count + (mapping.declaredNames().contains(path) ? 0 : size(holder));
        long limit = MappingSettings.TOTAL_FIELDS_LIMIT.get(settings);
        if (total > limit) {
            if (MappingSettings.IGNORE_DYNAMIC_BEYOND_LIMIT.get(settings)) {
                return false;
            }
            throw MappingChecks.tooManyFields(limit);
        }
        count = total;
        paths.add(path);
        holder.fields().values().forEach(field -> fields.put(path, field));
        holder.objects().values().forEach(object -> objects.put(path, object));
        JsonObject printed =
                Objects.requireNonNull(MappingPrinter.properties(holder)).object(name);
        definitions.computeIfAbsent(parent.path(), _ -> new HashMap<>()).put(name, printed);
        return true;
    }

    private ObjectMapping read(ObjectMapping parent, String name, JsonObject definition) {
        try {
            return reader.readMember(parent.path(), name, definition);
        } catch (LarchException | IllegalArgumentException failure) {
            throw ErrorCode.MAPPER_PARSING.error(
                    "failed to map field [" + parent.pathOf(name) + "] dynamically: "
                            + LarchException.from(failure).reason(),
                    failure);
        }
    }

    /** Fields of one name must agree across types, so a type that meets the name second takes the same definition. */
    private @Nullable JsonObject definitionInOtherType(String path) {
        if (mapping.isSingleType() || !mapping.declaredNames().contains(path)) {
            return null;
        }
        ObjectMapping object = mapping.object(path);
        if (object != null) {
            return JsonObject.of("type", Scalars.nameOf(object.traits().kind()));
        }
        FieldType field = mapping.field(path);
        return field == null
                ? null
                : MappingPrinter.field(field, false).without("copy_to").without("include_in_all");
    }

    private static long size(ObjectMapping object) {
        return object.fields().values().stream().mapToLong(DynamicFields::size).sum()
                + object.objects().values().stream()
                        .mapToLong(child -> 1 + size(child))
                        .sum();
    }

    private static long size(FieldType field) {
        return 1
                + field.definition().multiFields().stream()
                        .mapToLong(DynamicFields::size)
                        .sum();
    }

    /** The additions as a mapping update, or null if there are none. */
    @Nullable
    JsonObject toUpdate() {
        JsonObject update = additionsUnder(type.root());
        return update.isEmpty() ? null : update;
    }

    private JsonObject additionsUnder(ObjectMapping object) {
        Map<String, Json> properties = new TreeMap<>();
        object.objects().forEach((name, child) -> {
            JsonObject additions = additionsUnder(child);
            if (!additions.isEmpty()) {
                properties.put(name, child.isNested() ? additions.with("type", "nested") : additions);
            }
        });
        definitions.getOrDefault(object.path(), Map.of()).forEach((name, definition) -> {
            ObjectMapping child = objects.get(object.pathOf(name));
            properties.put(name, child == null ? definition : definition.deepMerge(additionsUnder(child)));
        });
        return properties.isEmpty() ? JsonObject.EMPTY : JsonObject.of("properties", new JsonObject(properties));
    }
}
