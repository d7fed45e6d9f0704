package dev.larch.server.api.documents;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.node.documents.write.SourceText;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Reads the action lines of a bulk request. Nearly all of them are an action with a few plain strings, and are read by
 * hand, because setting up a JSON parser costs more than such a line. Any other goes to the parser.
 */
final class ActionLineReader {
    private static final List<String> COMMON_WORDS =
            List.of("index", "_id", "_index", "create", "delete", "update", "_type", "routing", "_doc");

    private final BulkAction action;
    private byte[] bytes = BytesRef.EMPTY_BYTES;
    private int position;
    private int end;
    private String lastIndex = "";

    ActionLineReader(BulkAction action) {
        this.action = action;
    }

    void read(BytesRef line, int lineNumber) {
        bytes = line.bytes;
        position = line.offset;
        end = line.offset + line.length;
        if (!readPlain(lineNumber)) {
            readAny(line, lineNumber);
        }
    }

    private boolean readPlain(int lineNumber) {
        String name = take('{') ? plainString(null) : null;
        if (name == null || !take(':') || !take('{')) {
            return false;
        }
        action.start(name, lineNumber);
        int seen = 0;
        for (boolean more = !take('}'); more; more = !take('}')) {
            String key = seen == 0 || take(',') ? plainString(null) : null;
            int known = key == null ? -1 : COMMON_WORDS.indexOf(key);
            if (key == null || known < 0 || (seen & (1 << known)) != 0 || !take(':')) {
                return false;
            }
            seen |= 1 << known;
            String value = plainString(key);
            if (value == null) {
                return false;
            }
            action.set(key, value);
        }
        return take('}') && position == end;
    }

    private boolean take(char expected) {
        while (position < end && bytes[position] == ' ') {
            position++;
        }
        boolean found = position < end && bytes[position] == expected;
        position += found ? 1 : 0;
        return found;
    }

    /** A string of ASCII without escapes, as the value of a key or else as a name; null if that is not what follows. */
    private @Nullable String plainString(@Nullable String key) {
        if (!take('"')) {
            return null;
        }
        int start = position;
        while (position < end && bytes[position] >= ' ' && bytes[position] != '"' && bytes[position] != '\\') {
            position++;
        }
        if (position == end || bytes[position] != '"') {
            return null;
        }
        int length = position++ - start;
        if ("_index".equals(key)) {
            lastIndex = spells(lastIndex, start, length) ? lastIndex : text(start, length);
            return lastIndex;
        }
        if (!"_id".equals(key)) {
            for (String word : COMMON_WORDS) {
                if (spells(word, start, length)) {
                    return word;
                }
            }
        }
        return text(start, length);
    }

    private String text(int start, int length) {
        return new String(bytes, start, length, StandardCharsets.ISO_8859_1);
    }

    private boolean spells(String word, int start, int length) {
        if (word.length() != length) {
            return false;
        }
        for (int index = 0; index < length; index++) {
            if (bytes[start + index] != word.charAt(index)) {
                return false;
            }
        }
        return true;
    }

    private void readAny(BytesRef line, int lineNumber) {
        Json json;
        try {
            json = SourceText.parse(line);
        } catch (LarchException failure) {
            throw BulkAction.malformed(lineNumber, "it is not JSON: " + failure.reason());
        }
        if (!(json instanceof JsonObject object)) {
            throw BulkAction.malformed(lineNumber, "expected START_OBJECT but found [" + json.tokenName() + "]");
        }
        if (object.size() != 1) {
            throw BulkAction.malformed(
                    lineNumber,
                    object.isEmpty()
                            ? "expected FIELD_NAME but found [END_OBJECT]"
                            : "expected one action but found "
                                    + object.keys().stream().limit(10).toList());
        }
        object.forEach((name, parameters) -> {
            action.start(name, lineNumber);
            if (!(parameters instanceof JsonObject members)) {
                throw BulkAction.malformed(
                        lineNumber, "expected START_OBJECT or END_OBJECT but found [" + parameters.tokenName() + "]");
            }
            members.forEach(action::set);
        });
    }
}
