package dev.larch.index.mapping;

import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.field.AllFieldType;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.FieldTypes;
import dev.larch.index.mapping.field.IndexContext;
import dev.larch.index.mapping.field.MetaFieldTypes;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.mapping.option.OptionValues;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** The metadata fields that exist only where a mapping turns them on. */
final class OptionalMetaFields {
    private OptionalMetaFields() {}

    static List<FieldType> of(TypeMapping type, Collection<TypeMapping> types, IndexContext index) {
        List<FieldType> fields = new ArrayList<>();
        JsonObject stored = JsonObject.of("store", true);
        OptionValues all = type.section(MetaSection.ALL);
        if (all != null && type.allEnabled()) {
            fields.add(new AllFieldType(all, index, types.stream().anyMatch(other -> hasBoosts(other.root()))));
        }
        if (type.sizeEnabled()) {
            fields.add(FieldTypes.create(MetaFields.SIZE, "integer", stored, index));
        }
        if (type.timestampEnabled()) {
            fields.add(FieldTypes.create(
                    MetaFields.TIMESTAMP, "date", stored.with("format", type.timestampFormat()), index));
        }
        if (type.ttlEnabled()) {
            fields.add(MetaFieldTypes.counter(MetaFields.EXPIRY, index));
        }
        String parentType = type.parentType();
        if (parentType != null) {
            fields.add(MetaFieldTypes.joinKey(MetaFields.PARENT, MetaFields.PARENT, index));
            fields.add(MetaFieldTypes.joinKey(MetaFields.parentKeyField(parentType), MetaFields.PARENT, index));
        }
        return fields;
    }

    private static boolean hasBoosts(ObjectMapping object) {
        return object.fields().values().stream().anyMatch(field -> field.boost() != 1)
                || object.objects().values().stream().anyMatch(OptionalMetaFields::hasBoosts);
    }
}
