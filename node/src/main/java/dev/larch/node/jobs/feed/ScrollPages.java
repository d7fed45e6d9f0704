package dev.larch.node.jobs.feed;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.node.jobs.walk.SourceDocument;
import java.util.Set;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Reads the pages that another server sends. Old servers keep sources that are refused here, as with a repeated key. */
public final class ScrollPages {
    /** The reply, its {@code hits}, their array, and one hit. */
    private static final int DEPTH_OF_A_HIT = 4;

    private static final Set<String> ADDRESS = Set.of("_index", "_type", "_id");

    private ScrollPages() {}

    /** Numbers keep every digit. If a hit cannot be read, the error names it. */
    public static JsonObject parse(byte[] page) {
        try {
            return JsonText.parseExact(page, 0, page.length).asObject("the server's reply");
        } catch (LarchException failure) {
            JsonObject hit = firstUnreadableHit(page);
            if (!hit.has("_id")) {
                throw failure;
            }
            throw failure.code().error("the document " + nameOf(hit) + " cannot be read: " + failure.reason());
        }
    }

    /** A hit as {@code [index][type][id]}. */
    public static String nameOf(JsonObject hit) {
        JsonFields fields = hit.fields("hit");
        return SourceDocument.name(
                fields.string("_index", ""),
                fields.string("_type", DocumentKey.DEFAULT_TYPE),
                fields.string("_id", ""));
    }

    /** As much of its address as stands before the fault. Empty if the fault is in no hit. */
    private static JsonObject firstUnreadableHit(byte[] page) {
        JsonObject address = JsonObject.EMPTY;
        try (JsonParser parser = JsonText.parser(page, 0, page.length)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                int depth = parser.streamReadContext().getNestingDepth();
                // A string is checked only as its text is taken.
                String text = token == JsonToken.VALUE_STRING ? parser.getString() : null;
                if (depth < DEPTH_OF_A_HIT) {
                    address = JsonObject.EMPTY;
                } else if (depth == DEPTH_OF_A_HIT && text != null && ADDRESS.contains(parser.currentName())) {
                    address = address.with(parser.currentName(), text);
                }
            }
        } catch (JacksonException _) {
            return address;
        }
        return JsonObject.EMPTY;
    }
}
