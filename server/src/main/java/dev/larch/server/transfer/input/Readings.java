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
    private static final int EARLY_VALUES = 20;

    private final Set<W> all;
    private final BiFunction<String, W, @Nullable String> parser;
    private final Set<W> possible;
    private @Nullable String ambiguous;
    private @Nullable String spoiler;
    private long seen;
    private long fitting;

    Readings(Class<W> ways, BiFunction<String, W, @Nullable String> parser) {
        this.all = EnumSet.allOf(ways);
        this.parser = parser;
        this.possible = EnumSet.allOf(ways);
    }

    void add(String value, long line) {
        if (++seen <= EARLY_VALUES && all.stream().anyMatch(way -> parser.apply(value, way) != null)) {
            fitting++;
        }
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

    /** The value that fitted no way, if half of the early values do fit one. */
    @Nullable
    String spoiler() {
        return 2 * fitting >= Math.min(seen, EARLY_VALUES) ? spoiler : null;
    }
}
