package dev.larch.index.mapping;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.mapping.field.MetaFields;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Applies an update to a mapping, under the rules for types. */
final class MappingUpdates {
    private static final int MAX_TYPE_NAME = 255;

    private MappingUpdates() {}

    static Mapping apply(Mapping mapping, String givenType, JsonObject given, MappingMerger merger) {
        JsonObject update = unwrap(givenType, given);
        // An update that spells out its type means that very name.
        String name = update.equals(given) ? mapping.resolveType(givenType) : givenType;
        Map<String, TypeMapping> types = new LinkedHashMap<>(mapping.types());
        TypeMapping known = types.get(name);
        TypeMapping merged;
        if (known == null || name.equals(TypeMapping.TEMPLATE_TYPE)) {
            merged = newType(mapping, name, update);
        } else {
            merged = known.mergedWith(TypeMapping.read(name, update, mapping.index()), merger);
        }
        types.put(name, merged);
        if (!mapping.isSingleType() && !name.equals(TypeMapping.TEMPLATE_TYPE)) {
            types.replaceAll((other, type) -> other.equals(name) || other.equals(TypeMapping.TEMPLATE_TYPE)
                    ? type
                    : type.withRoot(SharedFields.align(type.root(), merged.root(), mapping.index())));
        }
        Mapping result = new Mapping(mapping.index(), types);
        if (merger == MappingMerger.STRICT) {
            warnOfRemovedFeatures(update);
            if (result.objects().stream().anyMatch(ObjectMapping::isAttachment)) {
                Attachments.requirePlugin();
            }
        }
        return result;
    }

    /** An update may repeat the name of its type as its only key. */
    private static JsonObject unwrap(String type, JsonObject update) {
        return update.size() == 1 && update.get(type) instanceof JsonObject inner && !type.equals("properties")
                ? inner
                : update;
    }

    /** A type that the mapping does not have yet, laid over {@code _default_}. */
    static TypeMapping newType(Mapping mapping, String name, JsonObject definition) {
        checkName(mapping, name);
        TypeMapping template = mapping.types().get(TypeMapping.TEMPLATE_TYPE);
        JsonObject whole = definition;
        if (template != null && !name.equals(TypeMapping.TEMPLATE_TYPE)) {
            whole = MappingOverlay.overlay(template.toJson(), definition);
        }
        if (!whole.has(MetaFields.ALL) && mapping.index().hasLegacyDefaults()) {
            whole = whole.with(MetaFields.ALL, JsonObject.EMPTY);
        }
        TypeMapping type = TypeMapping.read(name, whole, mapping.index());
        checkParent(mapping, type);
        return type;
    }

    private static void checkParent(Mapping mapping, TypeMapping type) {
        String parent = type.parentType();
        if (parent == null) {
            return;
        }
        if (mapping.isSingleType()) {
            throw ErrorCode.MAPPER_PARSING.error(
                    "[_parent] needs an index with several types: use a [join] field, or set [index.mapping.single_type] to false");
        }
        if (parent.equals(type.name())) {
            throw LarchException.illegalArgument("The [_parent.type] option can't point to the same type");
        }
    }

    private static void checkName(Mapping mapping, String name) {
        String index = mapping.index().indexName();
        if (name.equals(TypeMapping.TEMPLATE_TYPE)) {
            if (mapping.isSingleType()) {
                throw LarchException.illegalArgument("The [default] mapping cannot be updated on index [" + index
                        + "]: defaults mappings are not useful anymore now that indices can have at most one type.");
            }
            return;
        }
        if (name.isEmpty()) {
            throw LarchException.illegalArgument("mapping type name is empty");
        }
        if (name.length() > MAX_TYPE_NAME) {
            throw ErrorCode.INVALID_TYPE_NAME.error("mapping type name [" + name
                    + "] is too long; limit is length 255 but was [" + name.length() + "]");
        }
        if (name.startsWith("_") && !name.equals(DocumentKey.DEFAULT_TYPE)) {
            throw ErrorCode.INVALID_TYPE_NAME.error(
                    "mapping type name [" + name + "] can't start with '_' unless it is called [_doc]");
        }
        for (String symbol : List.of("#", ",")) {
            if (name.contains(symbol)) {
                throw ErrorCode.INVALID_TYPE_NAME.error(
                        "mapping type name [" + name + "] should not include '" + symbol + "' in it");
            }
        }
        if (name.startsWith(".")) {
            throw LarchException.illegalArgument("mapping type name [" + name + "] must not start with a '.'");
        }
        if (mapping.isSingleType() && !mapping.typeNames().isEmpty()) {
            throw LarchException.illegalArgument(
                    "Rejecting mapping update to [" + index + "] as the final mapping would have more than 1 type: ["
                            + mapping.typeNames().getFirst() + ", " + name + "]");
        }
    }

    private static void warnOfRemovedFeatures(JsonObject update) {
        for (String key : List.of(MetaFields.EXPIRY, MetaFields.TIMESTAMP, MetaFields.ALL, MetaFields.PARENT)) {
            if (update.has(key)) {
                RequestScope.warn("[" + key + "] was removed from Elasticsearch; Larch supports it");
            }
        }
    }
}
