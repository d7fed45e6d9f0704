package dev.larch.server.transfer.input;

import dev.larch.common.json.JsonWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Copies documents out of JSON, with every number spelled as it was. */
public final class JsonDocuments {
    private static final Set<String> HIT_KEYS =
            Set.of("_index", "_type", "_score", "_version", "_seq_no", "_primary_term", "_ignored");

    private JsonDocuments() {}

    /**
     * Reads the object at the parser. Its id and routing may stand among its fields as {@code _id} and {@code
     * _routing}, or beside a {@code _source} as in a search hit.
     *
     * @param idField the field that is the id, and stays in the source
     */
    public static InputRow.Loadable read(JsonParser parser, long line, @Nullable String idField) {
        JsonWriter out = new JsonWriter().beginObject();
        InputRow.Loadable inner = null;
        String id = null;
        String routing = null;
        for (String name = parser.nextName(); name != null; name = parser.nextName()) {
            JsonToken token = parser.nextToken();
            String text = token.isScalarValue() && token != JsonToken.VALUE_NULL ? parser.getString() : null;
            if (name.equals("_source") && token == JsonToken.START_OBJECT) {
                inner = read(parser, line, idField);
            } else if (name.equals("_routing") && text != null) {
                routing = text;
            } else if (name.equals("_id") && text != null) {
                id = idField == null || idField.equals(name) ? text : id;
            } else if (text == null || !HIT_KEYS.contains(name)) {
                id = name.equals(idField) ? text : id;
                copy(parser, out.name(name));
            }
        }
        return inner == null
                ? new InputRow.Loadable(line, id, routing, out.endObject().toBytes())
                : new InputRow.Loadable(line, id == null ? inner.id() : id, routing, inner.source());
    }

    static void copy(JsonParser parser, JsonWriter out) {
        switch (parser.currentToken()) {
            case START_OBJECT -> {
                out.beginObject();
                for (String name = parser.nextName(); name != null; name = parser.nextName()) {
                    parser.nextToken();
                    copy(parser, out.name(name));
                }
                out.endObject();
            }
            case START_ARRAY -> {
                out.beginArray();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    copy(parser, out);
                }
                out.endArray();
            }
            case VALUE_STRING -> out.value(parser.getString());
            default -> {
                // Python writes NaN for a missing number. JSON has no infinity, so that stays as text.
                String text = parser.getString();
                String json = text.equals("NaN") ? "null" : text.contains("I") ? '"' + text + '"' : text;
                byte[] literal = json.getBytes(StandardCharsets.US_ASCII);
                out.rawValue(literal, 0, literal.length);
            }
        }
    }

    /** One line of NDJSON, with the id and routing first where there are any. */
    public static byte[] toLine(InputRow.Loadable document) {
        JsonWriter out = new JsonWriter()
                .beginObject()
                .fieldIfPresent("_id", document.id())
                .fieldIfPresent("_routing", document.routing());
        byte[] source = document.source();
        if (source.length > 2) {
            out.rawValue(source, 1, source.length - 2);
        }
        byte[] line = Arrays.copyOf(out.endObject().buffer(), out.length() + 1);
        line[line.length - 1] = '\n';
        return line;
    }
}
