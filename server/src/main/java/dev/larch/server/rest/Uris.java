package dev.larch.server.rest;

import dev.larch.common.error.LarchException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Splits and decodes request targets. Each character of a target stands for one byte, as it came off the wire. */
final class Uris {
    private Uris() {}

    /** The decoded parts of a path. Empty parts are dropped, so a trailing or doubled slash does no harm. */
    static List<String> segments(String path) {
        List<String> segments = new ArrayList<>();
        for (String part : path.split("/")) {
            if (!part.isEmpty()) {
                segments.add(decode(part, false));
            }
        }
        return segments;
    }

    static Map<String, String> query(String text) {
        Map<String, String> parameters = new LinkedHashMap<>();
        for (String pair : text.split("&")) {
            int equals = pair.indexOf('=');
            if (equals > 0) {
                parameters.put(decode(pair.substring(0, equals), true), decode(pair.substring(equals + 1), true));
            } else if (!pair.isEmpty()) {
                parameters.put(decode(pair, true), "");
            }
        }
        return parameters;
    }

    private static String decode(String text, boolean plusIsSpace) {
        if (isPlain(text)) {
            return text;
        }
        ByteBuffer bytes = ByteBuffer.allocate(text.length());
        int index = 0;
        while (index < text.length()) {
            char character = text.charAt(index++);
            if (character != '%') {
                bytes.put((byte) (plusIsSpace && character == '+' ? ' ' : character));
            } else if (index + 2 <= text.length()
                    && HexFormat.isHexDigit(text.charAt(index))
                    && HexFormat.isHexDigit(text.charAt(index + 1))) {
                bytes.put((byte) HexFormat.fromHexDigits(text, index, index + 2));
                index += 2;
            } else {
                throw LarchException.illegalArgument(
                        "invalid escape sequence at index " + (index - 1) + " of: " + text);
            }
        }
        try {
            return StandardCharsets.UTF_8.newDecoder().decode(bytes.flip()).toString();
        } catch (CharacterCodingException _) {
            throw LarchException.illegalArgument("[" + text + "] in the URL is not valid UTF-8");
        }
    }

    private static boolean isPlain(String text) {
        for (int index = 0; index < text.length(); index++) {
            char character = text.charAt(index);
            if (character == '%' || character == '+' || character >= 0x80) {
                return false;
            }
        }
        return true;
    }
}
