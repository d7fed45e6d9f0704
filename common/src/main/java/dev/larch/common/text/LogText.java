package dev.larch.common.text;

import java.util.HexFormat;
import java.util.regex.Pattern;

/** Makes text that users may have chosen fit for a log. */
public final class LogText {
    private static final int MAX_BRIEF_LENGTH = 500;
    private static final Pattern URL_CREDENTIALS = Pattern.compile("://[^\\s/\"]{1,1000}@");

    private LogText() {}

    /** Escapes whatever could end the line, steer a terminal or reorder what it shows, and hides a URL's credentials. */
    public static String oneLine(String text) {
        String shown = withoutCredentials(text);
        StringBuilder line = new StringBuilder(shown.length());
        for (int index = 0; index < shown.length(); index++) {
            char character = shown.charAt(index);
            if (character == '\n') {
                line.append("\\n");
            } else if (character == '\r') {
                line.append("\\r");
            } else if (isUnsafe(character)) {
                line.append("\\u").append(HexFormat.of().toHexDigits(character));
            } else {
                line.append(character);
            }
        }
        return line.toString();
    }

    /** As {@link #oneLine}, and cut short if it is long. */
    public static String brief(String text) {
        String line = oneLine(text);
        return line.length() <= MAX_BRIEF_LENGTH ? line : line.substring(0, MAX_BRIEF_LENGTH) + "...";
    }

    private static String withoutCredentials(String text) {
        return text.indexOf('@') < 0 ? text : URL_CREDENTIALS.matcher(text).replaceAll("://***@");
    }

    private static boolean isUnsafe(char character) {
        return switch (Character.getType(character)) {
            case Character.CONTROL -> character != '\t';
            case Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR, Character.FORMAT -> true;
            default -> false;
        };
    }
}
