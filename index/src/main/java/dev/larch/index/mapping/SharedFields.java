package dev.larch.index.mapping;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.field.FieldDefinition;
import dev.larch.index.mapping.field.FieldOptions;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.FieldTypes;
import dev.larch.index.mapping.field.IndexContext;
import dev.larch.index.mapping.field.KeywordFieldType;
import dev.larch.index.mapping.option.OptionValues;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Keeps the rule that fields of one name agree across types: they are one field in Lucene. */
final class SharedFields {
    private SharedFields() {}

    /** The object of one type, with the options that an update gave to fields of the same name in another. */
    static ObjectMapping align(ObjectMapping object, ObjectMapping updated, IndexContext index) {
        Map<String, FieldType> fields = new HashMap<>(object.fields());
        Map<String, ObjectMapping> objects = new HashMap<>(object.objects());
        updated.fields().forEach((name, field) -> {
            if (objects.containsKey(name)) {
                throw clash(field.name());
            }
            fields.computeIfPresent(name, (_, own) -> align(own, field));
        });
        updated.objects().forEach((name, child) -> {
            ObjectMapping own = objects.get(name);
            if (fields.containsKey(name) || (own != null && own.isNested() != child.isNested())) {
                throw clash(child.path());
            }
            if (own != null) {
                objects.put(name, align(own, child, index));
            }
        });
        return new ObjectMapping(object.path(), object.traits(), fields, objects);
    }

    private static FieldType align(FieldType own, FieldType updated) {
        MappingMerger.checkCompatible(own, updated);
        List<FieldType> multiFields = new ArrayList<>(own.definition().multiFields());
        for (FieldType other : updated.definition().multiFields()) {
            multiFields.replaceAll(field -> field.name().equals(other.name()) ? align(field, other) : field);
        }
        // These three concern what a document contributes, not the shared Lucene field, so each type keeps its own.
        OptionValues options = updated.options()
                .keeping(
                        own.options(),
                        List.of(FieldOptions.INCLUDE_IN_ALL, FieldOptions.BOOST, KeywordFieldType.IGNORE_ABOVE));
        FieldDefinition definition = own.definition();
        return FieldTypes.create(new FieldDefinition(
                own.name(), own.typeName(), options, multiFields, definition.copyTo(), definition.index()));
    }

    private static LarchException clash(String path) {
        return LarchException.illegalArgument(
                "[" + path
                        + "] is defined as a field, an object or a nested object in one type, and as another of these in a second");
    }
}
