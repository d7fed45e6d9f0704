package dev.larch.server.transfer.input;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWriter;
import java.nio.charset.StandardCharsets;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A column whose type is settled.
 *
 * @param type the type of its field
 * @param normalizer spells a value as JSON or ISO 8601 does
 */
record TableColumn(String name, String type, Function<String, @Nullable String> normalizer) {
    static final String TEXT = "text";

    /** Adds the cell to the open object, unless it has no value. */
    void write(String cell, JsonWriter out) {
        if (cell.isEmpty() || (!type.equals(TEXT) && ColumnProfile.meansNoValue(cell))) {
            return;
        }
        String value = normalizer.apply(cell);
        if (value == null) {
            throw LarchException.illegalArgument("the file changed while it was read");
        }
        if (type.equals(TEXT) || type.equals("date")) {
            out.field(name, value);
        } else {
            out.rawField(name, value.getBytes(StandardCharsets.US_ASCII));
        }
    }

    /** Text is mapped as a new field of text would be, which keeps it from being taken for a date. */
    JsonObject mapping() {
        JsonObject mapping = JsonObject.of("type", type);
        JsonObject keyword = JsonObject.of("type", "keyword").with("ignore_above", 256);
        return type.equals(TEXT) ? mapping.with("fields", JsonObject.of("keyword", keyword)) : mapping;
    }
}
