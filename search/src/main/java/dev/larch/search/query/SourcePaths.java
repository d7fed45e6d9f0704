package dev.larch.search.query;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonObject;
import java.util.ArrayList;
import java.util.List;

/** Finds values in a document's source by a dotted path. */
public final class SourcePaths {
    private SourcePaths() {}

    /** Every value at the path, through any arrays on the way and without nulls. Keys may hold dots themselves. */
    public static List<Json> values(JsonObject source, String path) {
        List<Json> found = new ArrayList<>();
        collect(source, path, found);
        return found;
    }

    private static void collect(Json value, String path, List<Json> found) {
        if (value instanceof JsonArray array) {
            array.elements().forEach(element -> collect(element, path, found));
        } else if (path.isEmpty()) {
            if (!value.isNull()) {
                found.add(value);
            }
        } else if (value instanceof JsonObject object) {
            object.forEach((key, member) -> {
                if (path.equals(key)) {
                    collect(member, "", found);
                } else if (path.startsWith(key) && path.charAt(key.length()) == '.') {
                    collect(member, path.substring(key.length() + 1), found);
                }
            });
        }
    }
}
