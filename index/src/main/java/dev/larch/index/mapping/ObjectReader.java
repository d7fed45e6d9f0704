package dev.larch.index.mapping;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.field.AnalyzedFieldType;
import dev.larch.index.mapping.field.FieldDefinition;
import dev.larch.index.mapping.field.FieldOptions;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.FieldTypes;
import dev.larch.index.mapping.field.IndexContext;
import dev.larch.index.mapping.legacy.LegacyFields;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.option.OptionValues;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the objects and fields of a mapping from JSON, and refuses what it does not know. */
final class ObjectReader {

    /** Elasticsearch 7 lets any type have these, whether or not they mean something to it. */
    private static final Set<String> TOLERATED =
            Set.of("store", "meta", "index", "doc_values", "index_options", "similarity", "boost");

    private final IndexContext index;
    private final boolean fromTemplate;

    /** A dynamic template serves several types, so {@code fromTemplate} passes over options that a type lacks. */
    ObjectReader(IndexContext index, boolean fromTemplate) {
        this.fromTemplate = fromTemplate;
        this.index = index;
    }

    /** Reads the keys that every object has, and leaves the others to the caller. */
    ObjectMapping readObject(String path, ObjectMapping.Kind kind, JsonFields json) {
        boolean nested = kind == ObjectMapping.Kind.NESTED;
        Json dynamic = json.get("dynamic");
        ObjectMapping.Traits traits = new ObjectMapping.Traits(
                kind,
                dynamic == null ? null : Dynamic.read(dynamic),
                flag(json, "enabled"),
                flag(json, "include_in_all"),
                flag(json, "include_in_parent"),
                flag(json, "include_in_root"));
        ObjectMapping object = new ObjectMapping(path, traits, new HashMap<>(), new HashMap<>());
        members(json, "properties").forEach((name, definition) -> {
            if (!(definition instanceof JsonObject member)) {
                throw ErrorCode.MAPPER_PARSING.error(
                        "Expected map for property [fields] on field [" + name + "] but got [" + definition + "]");
            }
            addMember(object, name, member);
        });
        return object;
    }

    private static @Nullable Boolean flag(JsonFields json, String name) {
        Json value = json.get(name);
        return value == null ? null : Option.readBoolean(name, value);
    }

    private static JsonObject members(JsonFields json, String key) {
        Json members = json.get(key);
        if (members == null || members.equals(JsonArray.EMPTY)) {
            return JsonObject.EMPTY;
        }
        if (members instanceof JsonObject object) {
            return object;
        }
        throw ErrorCode.MAPPER_PARSING.error("[" + key + "] of [" + json.owner() + "] must be an object");
    }

    /** An object that holds nothing but the given member. */
    ObjectMapping readMember(String parentPath, String name, JsonObject definition) {
        ObjectMapping holder =
                new ObjectMapping(parentPath, ObjectMapping.Traits.PLAIN, new HashMap<>(), new HashMap<>());
        addMember(holder, name, definition);
        return holder;
    }

    private void addMember(ObjectMapping parent, String spelling, JsonObject given) {
        String name = withoutTrailingDots(spelling);
        MappingChecks.checkDepth(parent.path(), MappingChecks.MAX_DEPTH);
        checkName(name);
        int dot = name.indexOf('.');
        if (dot >= 0) {
            String first = name.substring(0, dot);
            addObject(parent, first, readMember(parent.pathOf(first), name.substring(dot + 1), given), true);
            return;
        }
        JsonObject definition = LegacyFields.modernize(name, given);
        String typeName = typeOf(name, definition);
        if (List.of("object", "nested", "attachment").contains(typeName)) {
            ObjectMapping.Kind kind = ObjectMapping.Kind.valueOf(typeName.toUpperCase(Locale.ROOT));
            JsonObject whole =
                    kind == ObjectMapping.Kind.ATTACHMENT ? Attachments.asObject(name, definition) : definition;
            JsonFields json = whole.without("type").fields(name);
            ObjectMapping object = readObject(parent.pathOf(name), kind, json);
            refuseRest(json, "Mapping definition for [" + name + "]");
            addObject(parent, name, object, false);
        } else if (parent.objects().containsKey(name) || parent.fields().containsKey(name)) {
            throw MappingMerger.fieldAgainstObject(parent.pathOf(name));
        } else {
            parent.fields().put(name, readField(parent.pathOf(name), name, typeName, definition, false));
        }
    }

    /** An object that is only {@code implied} by a dotted name takes the kind of the one that is spelled out. */
    private static void addObject(ObjectMapping parent, String name, ObjectMapping object, boolean implied) {
        if (parent.fields().containsKey(name)) {
            throw MappingMerger.fieldAgainstObject(object.path());
        }
        ObjectMapping known = parent.objects().get(name);
        ObjectMapping result = object;
        if (known != null) {
            ObjectMapping.Traits traits = implied ? known.traits() : object.traits();
            result = MappingMerger.STRICT.merge(
                    new ObjectMapping(known.path(), traits, known.fields(), known.objects()),
                    new ObjectMapping(object.path(), traits, object.fields(), object.objects()));
        }
        parent.objects().put(name, result);
    }

    /** Dots at the end of a name mean nothing, unless the name is all dots. */
    static String withoutTrailingDots(String name) {
        int end = name.length();
        while (end > 0 && name.charAt(end - 1) == '.') {
            end--;
        }
        return end == 0 ? name : name.substring(0, end);
    }

    static void checkName(String name) {
        if (name.isEmpty()) {
            throw LarchException.illegalArgument("name cannot be empty string");
        }
        String[] steps = name.split("\\.", -1);

        for (String step : steps) {
            if (step.isEmpty()) {
                throw LarchException.illegalArgument(
                        "object field starting or ending with a [.] makes object resolution ambiguous: [" + name + "]");
            }
            if (step.isBlank() && steps.length > 1) {
                throw LarchException.illegalArgument("object field cannot contain only whitespace: ['" + name + "']");
            }
        }
    }

    private static String typeOf(String name, JsonObject definition) {
        Json type = definition.get("type");
        if (type != null && !type.isNull()) {
            return type.isScalar() ? type.asString("type") : type.toString();
        }
        if (definition.has("properties") || definition.has("enabled") || definition.has("dynamic")) {
            return "object";
        }
        throw ErrorCode.MAPPER_PARSING.error("No type specified for field [" + name + "]");
    }

    private FieldType readField(
            String path, String name, String typeName, JsonObject definition, boolean inMultiField) {
        FieldTypes.Kind kind = FieldTypes.find(typeName);
        if (kind == null) {
            throw ErrorCode.MAPPER_PARSING.error(
                    "No handler for type [" + typeName + "] declared on field [" + name + "]");
        }
        boolean analyzed = typeName.equals("text") || typeName.equals("search_as_you_type");
        JsonFields json = (analyzed ? AnalyzedFieldType.withCanonicalAnalyzers(definition) : definition)
                .without("type")
                .fields(name);
        boolean alias = typeName.equals("alias");
        List<Option<?>> declared = new ArrayList<>(kind.options());
        declared.add(FieldOptions.INCLUDE_IN_ALL);
        OptionValues options = OptionValues.read(declared, json);
        List<String> copyTo = alias ? List.of() : json.strings("copy_to");
        if (inMultiField && !copyTo.isEmpty()) {
            throw LarchException.illegalArgument(
                    "[copy_to] may not be used to copy from a multi-field: [" + path + "]");
        }
        List<FieldType> multiFields = new ArrayList<>();
        if (!alias) {
            members(json, "fields")
                    .forEach((child, inner) -> multiFields.add(readMultiField(path, child, inner, inMultiField)));
        }
        for (String key : json.rest().keys()) {
            if (!fromTemplate && (alias || !TOLERATED.contains(key))) {
                throw ErrorCode.MAPPER_PARSING.error(
                        "unknown parameter [" + key + "] on mapper [" + name + "] of type [" + typeName + "]");
            }
            RequestScope.warn(
                    "Parameter [" + key + "] has no effect on type [" + typeName + "] and will be removed in future");
        }
        definition.forEach((key, value) -> {
            if (value.isNull() && !key.equals("null_value") && !key.equals("similarity")) {
                throw ErrorCode.MAPPER_PARSING.error("[" + key + "] on mapper [" + name + "] of type [" + typeName
                        + "] must not have a [null] value");
            }
        });
        FieldType field = kind.factory()
                .apply(new FieldDefinition(path, typeName, options, List.copyOf(multiFields), copyTo, index));
        checkNullValue(field);
        return field;
    }

    private FieldType readMultiField(String parentPath, String name, Json given, boolean chained) {
        if (name.contains(".")) {
            throw ErrorCode.MAPPER_PARSING.error(
                    "Field name [" + name + "] which is a multi field of [" + parentPath + "] cannot contain '.'");
        }
        checkName(name);
        if (!(given instanceof JsonObject object) || !object.has("type")) {
            throw ErrorCode.MAPPER_PARSING.error("no type specified for property [" + name + "]");
        }
        JsonObject definition = LegacyFields.modernize(name, object);
        String typeName = typeOf(name, definition);
        if (List.of("object", "nested", "alias", "join").contains(typeName)) {
            throw ErrorCode.MAPPER_PARSING.error("Type [" + typeName + "] cannot be used in multi field");
        }
        return readField(parentPath + "." + name, name, typeName, definition, true);
    }

    private static void checkNullValue(FieldType field) {
        try {
            field.indexNull(DocumentBuilder.withoutSource(""));
        } catch (LarchException | IllegalArgumentException failure) {
            throw ErrorCode.MAPPER_PARSING.error(
                    "Error parsing [null_value] on field [" + field.name() + "]: "
                            + LarchException.from(failure).reason(),
                    failure);
        }
    }

    static void refuseRest(JsonFields json, String owner) {
        JsonObject rest = json.rest();
        if (!rest.isEmpty()) {
            StringBuilder message = new StringBuilder(owner + " has unsupported parameters: ");
            rest.forEach((key, value) -> message.append(" [" + key + " : " + value.toJava() + "]"));
            throw ErrorCode.MAPPER_PARSING.error(message.toString());
        }
    }
}
