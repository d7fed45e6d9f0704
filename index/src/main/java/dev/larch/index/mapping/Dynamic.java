package dev.larch.index.mapping;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonString;
import dev.larch.index.mapping.option.Option;

/** What an object does with a field that its mapping does not have. */
public enum Dynamic {
    /** Adds it to the mapping. */
    TRUE,
    /** Keeps it in {@code _source} only. */
    FALSE,
    /** Refuses the document. */
    STRICT;

    static Dynamic read(Json json) {
        if (json instanceof JsonString(String text) && text.equalsIgnoreCase("strict")) {
            return STRICT;
        }
        return Option.readBoolean("dynamic", json) ? TRUE : FALSE;
    }
}
