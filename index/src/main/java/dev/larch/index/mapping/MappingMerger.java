package dev.larch.index.mapping;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.mapping.field.FieldDefinition;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.FieldTypes;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lays a mapping update over the objects and fields that exist, and names every conflict. */
enum MappingMerger {
    /** For an update that a user asks for. */
    STRICT,
    /** For fields that a document brings: where another document got there first, its field stays. */
    KEEP_EXISTING;

    ObjectMapping merge(ObjectMapping known, ObjectMapping update) {
        Map<String, FieldType> fields = new HashMap<>(known.fields());
        Map<String, ObjectMapping> objects = new HashMap<>(known.objects());
        update.fields().forEach((name, field) -> {
            if (!objects.containsKey(name)) {
                fields.merge(name, field, this::merge);
            } else if (this == STRICT) {
                throw fieldAgainstObject(field.name());
            }
        });
        update.objects().forEach((name, object) -> {
            if (!fields.containsKey(name)) {
                objects.merge(name, object, this::merge);
            } else if (this == STRICT) {
                throw fieldAgainstObject(object.path());
            }
        });
        return new ObjectMapping(
                known.path(), this == STRICT ? traits(known, update) : known.traits(), fields, objects);
    }

    static LarchException fieldAgainstObject(String path) {
        return LarchException.illegalArgument("can't merge a non object mapping [" + path + "] with an object mapping");
    }

    private static ObjectMapping.Traits traits(ObjectMapping known, ObjectMapping update) {
        if (known.isNested() != update.isNested()) {
            throw LarchException.illegalArgument("object mapping [" + known.path() + "] can't be changed from "
                    + (known.isNested() ? "nested to non-nested" : "non-nested to nested"));
        }
        if (known.isAttachment() != update.isAttachment()) {
            throw fieldAgainstObject(known.path());
        }
        ObjectMapping.Traits old = known.traits();
        ObjectMapping.Traits given = update.traits();
        refuseChange(known, "enabled", known.isEnabled(), given.enabled());
        refuseChange(known, "include_in_parent", known.isIncludedInParent(), given.includeInParent());
        refuseChange(known, "include_in_root", known.isIncludedInRoot(), given.includeInRoot());
        return new ObjectMapping.Traits(
                old.kind(),
                given.dynamic() == null ? old.dynamic() : given.dynamic(),
                old.enabled(),
                given.includeInAll() == null ? old.includeInAll() : given.includeInAll(),
                old.includeInParent(),
                old.includeInRoot());
    }

    private static void refuseChange(ObjectMapping object, String parameter, boolean from, @Nullable Boolean to) {
        if (to != null && to != from) {
            throw LarchException.illegalArgument(
                    "the [" + parameter + "] parameter can't be updated for the object mapping ["
                            + (object.path().isEmpty() ? DocumentKey.DEFAULT_TYPE : object.path()) + "]");
        }
    }

    private FieldType merge(FieldType known, FieldType update) {
        if (this == KEEP_EXISTING) {
            return known;
        }
        checkCompatible(known, update);
        Map<String, FieldType> multiFields = new LinkedHashMap<>();
        known.definition().multiFields().forEach(field -> multiFields.put(field.name(), field));
        update.definition().multiFields().forEach(field -> multiFields.merge(field.name(), field, this::merge));
        FieldDefinition given = update.definition();
        return FieldTypes.create(new FieldDefinition(
                given.name(),
                given.typeName(),
                given.options(),
                List.copyOf(multiFields.values()),
                given.copyTo(),
                given.index()));
    }

    static void checkCompatible(FieldType known, FieldType update) {
        if (!known.typeName().equals(update.typeName())) {
            throw conflict("mapper [" + known.name() + "] cannot be changed from type [" + known.typeName() + "] to ["
                    + update.typeName() + "]");
        }
        refuseConflicts(known.name(), known.options().conflictsWith(update.options()));
        known.checkUpdate(update);
    }

    static void refuseConflicts(String name, List<String> conflicts) {
        if (!conflicts.isEmpty()) {
            throw conflict(
                    "Mapper for [" + name + "] conflicts with existing mapper:\n\t" + String.join("\n\t", conflicts));
        }
    }

    /** The way out is a detail beside the reason, whose wording clients match. */
    private static LarchException conflict(String reason) {
        return LarchException.illegalArgument(reason)
                .with("hint", "POST /{index}/_migrate makes this change on the live index");
    }
}
