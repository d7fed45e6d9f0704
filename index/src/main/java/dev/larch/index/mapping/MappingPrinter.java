package dev.larch.index.mapping;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.index.mapping.field.FieldOptions;
import dev.larch.index.mapping.field.FieldType;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Writes objects and fields in the form that is both stored and shown: sorted by name, with defaults left out. */
public final class MappingPrinter {
    private MappingPrinter() {}

    /** With {@code withDefaults}, every option of the type is listed. */
    public static JsonObject field(FieldType field, boolean withDefaults) {
        JsonObject.Builder json = JsonObject.builder().put("type", field.typeName());
        field.options().writeTo(json, withDefaults);
        if (!field.options().isGiven(FieldOptions.INCLUDE_IN_ALL)) {
            json.remove(FieldOptions.INCLUDE_IN_ALL.name());
        }
        Map<String, Json> multiFields = new TreeMap<>();
        for (FieldType multiField : field.definition().multiFields()) {
            multiFields.put(simpleName(multiField.name()), field(multiField, withDefaults));
        }
        List<String> copyTo = field.definition().copyTo();
        return json.putIfPresent("fields", multiFields.isEmpty() ? null : multiFields)
                .putIfPresent("copy_to", copyTo.isEmpty() ? null : copyTo)
                .build();
    }

    public static String simpleName(String path) {
        return path.substring(path.lastIndexOf('.') + 1);
    }

    static JsonObject object(ObjectMapping object) {
        return traits(object)
                .putIfPresent(object.isAttachment() ? "fields" : "properties", properties(object))
                .build();
    }

    static JsonObject.Builder traits(ObjectMapping object) {
        JsonObject.Builder json = JsonObject.builder();
        if (object.isNested()) {
            json.put("type", "nested")
                    .putIfPresent("include_in_parent", object.isIncludedInParent() ? true : null)
                    .putIfPresent("include_in_root", object.isIncludedInRoot() ? true : null);
        } else if (object.isAttachment()) {
            json.put("type", "attachment");
        } else if (object.fields().isEmpty()
                && object.objects().isEmpty()
                && !object.path().isEmpty()) {
            json.put("type", "object");
        }
        Dynamic dynamic = object.traits().dynamic();
        return json.putIfPresent("dynamic", dynamic == null ? null : Scalars.nameOf(dynamic))
                .putIfPresent("enabled", object.isEnabled() ? null : false)
                .putIfPresent("include_in_all", object.traits().includeInAll());
    }

    static @Nullable JsonObject properties(ObjectMapping object) {
        Map<String, Json> properties = new TreeMap<>();
        object.fields().forEach((name, field) -> properties.put(name, field(field, false)));
        object.objects().forEach((name, child) -> properties.put(name, object(child)));
        return properties.isEmpty() ? null : new JsonObject(properties);
    }
}
