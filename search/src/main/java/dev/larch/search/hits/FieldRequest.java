package dev.larch.search.hits;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonString;
import org.jspecify.annotations.Nullable;

/** A field or pattern to return with each hit, with the format to print its values in. */
public record FieldRequest(String pattern, @Nullable String format) {
    static FieldRequest parse(Json json, String owner) {
        if (json instanceof JsonString name) {
            return new FieldRequest(name.value(), null);
        }
        JsonFields fields = json.asObject(owner).fields(owner);
        String pattern = fields.requiredString("field");
        String format = fields.string("format");
        fields.finish();
        if ("use_field_mapping".equals(format)) {
            RequestScope.warn("[use_field_mapping] is a special format that was only used to ease the transition to "
                    + "7.x. It has become the default and shouldn't be set explicitly anymore.");
            return new FieldRequest(pattern, null);
        }
        return new FieldRequest(pattern, format);
    }
}
