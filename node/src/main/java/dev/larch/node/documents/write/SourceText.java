package dev.larch.node.documents.write;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import org.apache.lucene.util.BitUtil;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Checks the text of a source, which is stored as it comes and later copied into replies as it is. */
public final class SourceText {
    private static final long LOW_BITS = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;

    private SourceText() {}

    /** The bytes without a leading byte order mark. UTF-16 and UTF-32 are refused by name. */
    public static BytesRef withoutMark(byte[] bytes) {
        if (bytes.length >= 2) {
            int first = ((bytes[0] & 0xFF) << 8) | (bytes[1] & 0xFF);
            if (first == 0xFEFF || first == 0xFFFE || bytes[0] == 0 || bytes[1] == 0) {
                throw LarchException.illegalArgument("the request body is in UTF-16 or UTF-32; send it in UTF-8");
            }
        }
        boolean marked =
                bytes.length >= 3 && bytes[0] == (byte) 0xEF && bytes[1] == (byte) 0xBB && bytes[2] == (byte) 0xBF;
        return marked ? new BytesRef(bytes, 3, bytes.length - 3) : new BytesRef(bytes);
    }

    /** Parses text that may become part of a source, keeping every digit of its numbers. */
    public static Json parse(BytesRef text) {
        String problem = problemWith(text);
        if (problem != null) {
            throw ErrorCode.JSON_PARSE.error(problem);
        }
        return JsonText.parseExact(text.bytes, text.offset, text.length);
    }

    public static JsonObject parseObject(BytesRef text) {
        return parse(text).asObject("content");
    }

    /** The JSON parser would let through overlong forms, encoded surrogates, and documents in other encodings. */
    private static @Nullable String problemWith(BytesRef text) {
        int invalid = firstInvalidByte(text.bytes, text.offset, text.offset + text.length);
        if (invalid >= 0) {
            return "Invalid UTF-8 at byte " + (invalid - text.offset);
        }
        boolean foreign = text.length >= 2 && (text.bytes[text.offset] <= 0 || text.bytes[text.offset + 1] == 0);
        return foreign ? "The text does not start as JSON in UTF-8 does" : null;
    }

    /** A source may have comments, as in Elasticsearch, but is stored without: they would break the replies that hold it. */
    static BytesRef storable(BytesRef source) {
        requireUtf8(source);
        if (!hasComment(source.bytes, source.offset, source.offset + source.length)) {
            return source;
        }
        try {
            return new BytesRef(JsonText.bytes(JsonText.parseExact(source.bytes, source.offset, source.length)));
        } catch (LarchException malformed) {
            throw ErrorCode.MAPPER_PARSING.error("failed to parse", malformed);
        }
    }

    /** Most sources have nothing that even looks like the start of a comment, and are spared the exact scan. */
    private static boolean hasComment(byte[] bytes, int start, int end) {
        for (int slash = indexOf(bytes, start, end, '/');
                slash + 1 < end;
                slash = indexOf(bytes, slash + 1, end, '/')) {
            if (bytes[slash + 1] == '/' || bytes[slash + 1] == '*') {
                return hasSlashOutsideStrings(bytes, start, end);
            }
        }
        return false;
    }

    private static boolean hasSlashOutsideStrings(byte[] bytes, int start, int end) {
        boolean inString = false;
        for (int index = start; index < end; index += bytes[index] == '\\' ? 2 : 1) {
            inString ^= bytes[index] == '"';
            if (bytes[index] == '/' && !inString) {
                return true;
            }
        }
        return false;
    }

    /**
     * The first place of an ASCII character, or {@code end}. It looks at eight bytes at a time: a byte that equals the
     * character becomes zero, and a zero byte borrows.
     */
    public static int indexOf(byte[] bytes, int start, int end, char character) {
        long repeated = LOW_BITS * character;
        int index = start;
        for (; end - index >= Long.BYTES; index += Long.BYTES) {
            long word = (long) BitUtil.VH_LE_LONG.get(bytes, index) ^ repeated;
            long zeros = (word - LOW_BITS) & ~word & HIGH_BITS;
            if (zeros != 0) {
                return index + Long.numberOfTrailingZeros(zeros) / Byte.SIZE;
            }
        }
        while (index < end && bytes[index] != character) {
            index++;
        }
        return index;
    }

    static void requireUtf8(BytesRef source) {
        String problem = problemWith(source);
        if (problem != null) {
            throw ErrorCode.MAPPER_PARSING.error("failed to parse", ErrorCode.JSON_PARSE.error(problem));
        }
    }

    /** The index of the first byte that starts no well-formed character, or -1. */
    private static int firstInvalidByte(byte[] bytes, int start, int end) {
        int index = start;
        while (index < end) {
            if (end - index >= Long.BYTES && ((long) BitUtil.VH_LE_LONG.get(bytes, index) & HIGH_BITS) == 0) {
                index += Long.BYTES;
            } else if (bytes[index] >= 0) {
                index++;
            } else {
                int length = sequenceLength(bytes, index, end);
                if (length == 0) {
                    return index;
                }
                index += length;
            }
        }
        return -1;
    }

    private static int sequenceLength(byte[] bytes, int index, int end) {
        int lead = bytes[index] & 0xFF;
        int length = lead < 0xC2 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : lead < 0xF5 ? 4 : 0;
        if (length == 0 || length > end - index) {
            return 0;
        }
        int codePoint = lead & (0x7F >> length);
        for (int next = 1; next < length; next++) {
            if ((bytes[index + next] & 0xC0) != 0x80) {
                return 0;
            }
            codePoint = (codePoint << 6) | (bytes[index + next] & 0x3F);
        }
        boolean overlong = (length == 3 && codePoint < 0x800) || (length == 4 && codePoint < 0x10000);
        boolean surrogate = codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE;
        return overlong || surrogate || codePoint > Character.MAX_CODE_POINT ? 0 : length;
    }
}
