package dev.larch.common.json;

import java.util.Map;

/** Estimates the heap that a JSON tree takes, which is up to thirty times the length of its text. */
public final class JsonSizes {
    static final int OBJECT = 120;
    static final int ARRAY = 80;
    static final int MEMBER = 40;
    private static final int STRING = 48;
    private static final int SCALAR = 24;

    private JsonSizes() {}

    public static long of(Json value) {
        return switch (value) {
            case JsonObject object -> object.isEmpty() ? 0 : ofMembers(object.members());
            case JsonArray array -> {
                long bytes = ARRAY;
                for (Json element : array.elements()) {
                    bytes += of(element);
                }
                yield bytes;
            }
            case JsonString string -> STRING + string.value().length();
            default -> SCALAR;
        };
    }

    private static long ofMembers(Map<String, Json> members) {
        long bytes = OBJECT;
        for (Json member : members.values()) {
            bytes += MEMBER + of(member);
        }
        return bytes;
    }

    /** The tree that parsing the text would give. Names cost nothing, since the parser shares those that repeat. */
    public static long whenParsed(byte[] text, int length) {
        return whenParsed(text, 0, length);
    }

    static long whenParsed(byte[] text, int offset, int count) {
        int length = offset + count;
        long bytes = 0;
        int position = offset;
        while (position < length) {
            byte code = text[position++];
            if (code == '"') {
                int end = afterString(text, position, length);
                boolean isName = end < length && text[end] == ':';
                bytes += isName ? 0 : STRING - SCALAR + end - position;
                position = end;
            } else {
                bytes += switch (code) {
                    case '{' -> OBJECT;
                    case '[' -> ARRAY;
                    case ':' -> MEMBER;
                    case ',' -> SCALAR;
                    default -> 0;
                };
            }
        }
        return bytes;
    }

    private static int afterString(byte[] text, int start, int length) {
        int position = start;
        while (position < length && text[position] != '"') {
            position += text[position] == '\\' ? 2 : 1;
        }
        return Math.min(length, position + 1);
    }
}
