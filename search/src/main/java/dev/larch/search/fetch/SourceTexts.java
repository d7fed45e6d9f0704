package dev.larch.search.fetch;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.SourcePaths;
import dev.larch.index.mapping.field.FieldType;
import java.util.ArrayList;
import java.util.List;

/** Reads from a source the values that were indexed into a field, as text. */
public final class SourceTexts {
    private SourceTexts() {}

    public static List<String> of(JsonObject source, FieldType field, Mapping mapping) {
        List<String> texts = new ArrayList<>();
        for (String path : mapping.sourcePaths(field.name())) {
            for (Json value : elementsAt(source, path)) {
                if (value.isScalar()) {
                    texts.add(value.asString(path));
                }
            }
        }
        return texts;
    }

    /** The values at a path, with arrays of any depth taken apart. */
    static List<Json> elementsAt(Json source, String path) {
        List<Json> elements = new ArrayList<>();
        SourcePaths.valuesAt(source, path).forEach(value -> flatten(value, elements));
        return elements;
    }

    private static void flatten(Json value, List<Json> elements) {
        if (value instanceof JsonArray array) {
            array.elements().forEach(element -> flatten(element, elements));
        } else {
            elements.add(value);
        }
    }
}
