package dev.larch.server.transfer.input;

import java.util.EnumSet;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Which of two ways of reading, such as the two decimal marks, fit every value of a column so far.
 *
 * @param <W> the enum of the two ways
 */
final class Readings<W extends Enum<W>> {
    private final BiFunction<String, W, @Nullable String> parser;
    private final Set<W> possible;
    private @Nullable String ambiguous;
    private @Nullable String spoiler;
    private long fitting;

    Readings(Class<W> ways, BiFunction<String, W, @Nullable String> parser) {
        this.parser = parser;
        this.possible = EnumSet.allOf(ways);
    }

    void add(String value, long line) {
        if (possible.isEmpty()) {
            return;
        }
        Set<String> results = new HashSet<>();
        possible.removeIf(way -> {
            String result = parser.apply(value, way);
            if (result != null) {
                results.add(result);
            }
            return result == null;
        });
        if (possible.isEmpty()) {
            spoiler = place(value, line);
            return;
        }
        fitting++;
        if (results.size() > 1 && ambiguous == null) {
            ambiguous = place(value, line);
        }
    }

    private static String place(String value, long line) {
        return "\"" + value + "\" on line " + line;
    }

    /** Keeps only the way that the user named. */
    void restrictTo(@Nullable W way) {
        possible.removeIf(other -> way != null && other != way);
    }

    Set<W> possible() {
        return possible;
    }

    /** A value that the two ways, both still possible, read differently. */
    @Nullable
    String ambiguous() {
        return possible.size() > 1 ? ambiguous : null;
    }

    /** The value that fitted no way, if others did before it. */
    @Nullable
    String spoiler() {
        return fitting > 0 ? spoiler : null;
    }
}
