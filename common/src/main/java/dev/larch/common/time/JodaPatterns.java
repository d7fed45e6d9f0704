package dev.larch.common.time;

import java.util.ArrayList;
import java.util.List;

/** Rewrites the Joda-Time patterns of Elasticsearch 6 and earlier as {@code java.time} patterns that mean the same. */
public final class JodaPatterns {
    private JodaPatterns() {}

    /** Translates each part of a format joined by {@code ||}; built-in names are kept. */
    public static String translate(String format) {
        if (format.startsWith("8")) {
            return format;
        }
        List<String> parts = new ArrayList<>();
        for (String part : format.split("\\|\\|", -1)) {
            boolean named = NamedFormats.find(NamedFormats.snakeCase(part)) != null;
            parts.add(named ? part : translatePattern(part));
        }
        return String.join("||", parts);
    }

    private static String translatePattern(String pattern) {
        StringBuilder translated = new StringBuilder();
        int start = 0;
        while (start < pattern.length()) {
            char letter = pattern.charAt(start);
            int end = start + 1;
            if (letter == '\'') {
                int closing = pattern.indexOf('\'', end);
                end = closing < 0 ? pattern.length() : closing + 1;
            } else {
                while (end < pattern.length() && pattern.charAt(end) == letter) {
                    end++;
                }
            }
            translated.append(translateRun(pattern.substring(start, end)));
            start = end;
        }
        return translated.toString();
    }

    private static String translateRun(String run) {
        return switch (run.charAt(0)) {
            case 'Y' -> "y".repeat(run.length());
            case 'x' -> "Y".repeat(run.length());
            case 'Z' ->
                switch (run.length()) {
                    case 1 -> "XX";
                    case 2 -> "XXX";
                    default -> "VV";
                };
            case '[', ']', '{', '}', '#' -> "'" + run + "'";
            default -> run;
        };
    }
}
