package dev.larch.search.highlight;

import dev.larch.common.error.LarchException;
import dev.larch.search.highlight.HighlightOptions.Scanner;
import java.text.BreakIterator;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Decides where the passage around a match starts and ends. A passage never spans two values. */
final class PassageBounds {
    private final @Nullable BreakIterator units;
    private final Locale locale;
    private final int size;
    private @Nullable BreakIterator words;
    private String value = "";
    private int base;
    private int windowStart;
    private int windowEnd;
    private int start;
    private int end;

    PassageBounds(HighlightedField field) {
        HighlightOptions options = field.options();
        Scanner scanner = Objects.requireNonNullElse(options.boundaries().scanner(), Scanner.SENTENCE);
        boolean whole = field.keyword() || options.fragments().count() == 0;
        locale = options.boundaries().locale();
        size = scanner == Scanner.SENTENCE ? options.fragments().size() : 0;
        units = whole ? null : units(scanner, locale);
    }

    private static BreakIterator units(Scanner scanner, Locale locale) {
        return switch (scanner) {
            case SENTENCE -> BreakIterator.getSentenceInstance(locale);
            case WORD -> BreakIterator.getWordInstance(locale);
            case CHARS -> throw LarchException.illegalArgument("Invalid boundary scanner type: chars");
        };
    }

    /** Moves to a value that starts at {@code offset} of the joined text. */
    void enter(String text, int offset) {
        value = text;
        base = offset;
        windowEnd = 0;
        end = 0;
        if (units != null) {
            units.setText(text);
        }
    }

    /** Finds the passage around an offset of the current value that lies behind the last passage. */
    void around(int offset) {
        int position = offset - base;
        if (units == null || position >= value.length()) {
            start = 0;
            end = value.length();
            return;
        }
        if (position < windowEnd) {
            start = end;
        } else {
            takeSentences(units, position);
            start = windowStart;
        }
        end = windowEnd;
        if (size > 0 && end - start > size) {
            trimToWords(position);
        }
    }

    int start() {
        return base + start;
    }

    int end() {
        return base + end;
    }

    /** The first word boundary behind {@code length} characters, or the end of a shorter text. */
    int prefixEnd(String text, int length) {
        return length >= text.length() ? text.length() : words(text).following(length);
    }

    /** The sentence of the match, and as many of those after it as fit. */
    private void takeSentences(BreakIterator sentences, int position) {
        windowStart = sentences.preceding(position + 1);
        windowEnd = sentences.next();
        while (windowEnd <= position) {
            windowStart = windowEnd;
            windowEnd = sentences.next();
        }
        while (windowEnd - windowStart < size && windowEnd < value.length()) {
            int next = sentences.next();
            if (next - windowStart > size) {
                break;
            }
            windowEnd = next;
        }
    }

    /** Text before the match gets the room first, and text after it what is left. */
    private void trimToWords(int position) {
        BreakIterator boundaries = words(value);
        if (position - size > start) {
            start = Math.max(start, boundaries.preceding(position - size + 1));
        }
        int reach = position + Math.max(0, size - (position - start));
        if (reach < end) {
            end = Math.min(end, boundaries.following(reach));
        }
    }

    private BreakIterator words(String text) {
        if (words == null) {
            words = BreakIterator.getWordInstance(locale);
        }
        words.setText(text);
        return words;
    }
}
