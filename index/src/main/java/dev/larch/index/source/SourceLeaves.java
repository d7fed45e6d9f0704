package dev.larch.index.source;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Finds values in a source by their dotted path. */
public final class SourceLeaves {
    private SourceLeaves() {}

    /** The strings, numbers and booleans at the path, through any arrays on the way. */
    public static List<Json> at(Json source, String path) {
        List<Json> values = new ArrayList<>();
        collect(source, path, values);
        return values;
    }

    /** The first value at the path as text, or null. */
    public static @Nullable String firstText(BytesRef source, String path) {
        List<Json> values = at(JsonText.parse(source.bytes, source.offset, source.length), path);
        return values.isEmpty() ? null : values.getFirst().asString(path);
    }

    private static void collect(Json value, String path, List<Json> values) {
        if (value instanceof JsonArray array) {
            array.elements().forEach(element -> collect(element, path, values));
        } else if (value instanceof JsonObject object) {
            object.forEach((key, member) -> {
                if (path.equals(key) || path.startsWith(key + ".")) {
                    collect(member, path.substring(Math.min(path.length(), key.length() + 1)), values);
                }
            });
        } else if (path.isEmpty() && !value.isNull()) {
            values.add(value);
        }
    }
}
