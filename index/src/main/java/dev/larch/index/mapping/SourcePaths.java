package dev.larch.index.mapping;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonObject;
import java.util.ArrayList;
import java.util.List;

/** Finds the values at a dotted path in a source, whether it spells the path as objects or with dots in its keys. */
public final class SourcePaths {
    private SourcePaths() {}

    /** Arrays along the way are entered, while an array at the end of the path is one value. */
    public static List<Json> valuesAt(Json source, String path) {
        List<Json> values = new ArrayList<>();
        collect(source, path, values);
        return values;
    }

    private static void collect(Json json, String path, List<Json> values) {
        if (json instanceof JsonArray array) {
            array.elements().forEach(element -> collect(element, path, values));
        } else if (json instanceof JsonObject object) {
            object.forEach((key, value) -> {
                if (key.equals(path)) {
                    values.add(value);
                } else if (path.startsWith(key) && path.charAt(key.length()) == '.') {
                    collect(value, path.substring(key.length() + 1), values);
                }
            });
        }
    }
}
