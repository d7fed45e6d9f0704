package dev.larch.index.mapping.option;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One parameter of a field type. Reading, printing, merging and conflict messages all follow from this declaration. */
public final class Option<T> {
    private final String name;
    private final @Nullable T fallback;
    private final Function<Json, T> reader;
    private final BiPredicate<@Nullable T, @Nullable T> mayChange;
    private final Printing printing;

    private enum Printing {
        UNLESS_DEFAULT,
        WHEN_GIVEN,
        ALWAYS
    }

    private Option(
            String name,
            @Nullable T fallback,
            Function<Json, T> reader,
            BiPredicate<@Nullable T, @Nullable T> mayChange,
            Printing printing) {
        this.name = name;
        this.fallback = fallback;
        this.reader = reader;
        this.mayChange = mayChange;
        this.printing = printing;
    }

    /** The value must be one that {@link Json#of} prints and the reader reads back. */
    public static <T> Option<T> of(String name, @Nullable T fallback, Function<Json, T> reader) {
        return new Option<>(name, fallback, reader, (_, _) -> false, Printing.UNLESS_DEFAULT);
    }

    public static Option<Boolean> bool(String name, boolean fallback) {
        return of(name, fallback, json -> readBoolean(name, json));
    }

    public static Option<Integer> integer(String name, int fallback, int minimum) {
        return of(name, fallback, json -> {
            int value = json.asInt(name);
            if (value < minimum) {
                throw ErrorCode.MAPPER_PARSING.error("[" + name + "] must be at least " + minimum + ", got " + value);
            }
            return value;
        });
    }

    public static Option<String> text(String name, @Nullable String fallback) {
        return of(name, fallback, json -> json.asString(name));
    }

    /** One of the given words; the first is the default. */
    public static Option<String> choice(String name, String... words) {
        return of(name, words[0], json -> {
            String word = json.asString(name);
            if (!List.of(words).contains(word)) {
                throw ErrorCode.MAPPER_PARSING.error("Unknown value [" + word + "] for field [" + name
                        + "] - accepted values are " + List.of(words));
            }
            return word;
        });
    }

    /** Any JSON value, absent by default. */
    public static Option<Json> json(String name) {
        return of(name, null, json -> json);
    }

    public static boolean readBoolean(String name, Json json) {
        String text = json.isScalar() ? json.asString(name) : json.toString();
        if (!text.equals("true") && !text.equals("false")) {
            throw LarchException.illegalArgument(
                    "Failed to parse value [" + text + "] as only [true] or [false] are allowed.");
        }
        return text.equals("true");
    }

    /** Lets a mapping update change the value. */
    public Option<T> updatable() {
        return updatableIf((_, _) -> true);
    }

    /** Lets a mapping update change the value where the test, given the old and the new one, passes. */
    public Option<T> updatableIf(BiPredicate<@Nullable T, @Nullable T> test) {
        return new Option<>(name, fallback, reader, test, printing);
    }

    /** Keeps a value that equals the default, because giving it means something: it overrides an index setting, say. */
    public Option<T> printedWhenGiven() {
        return new Option<>(name, fallback, reader, mayChange, Printing.WHEN_GIVEN);
    }

    public Option<T> alwaysPrinted() {
        return new Option<>(name, fallback, reader, mayChange, Printing.ALWAYS);
    }

    boolean isAlwaysPrinted() {
        return printing == Printing.ALWAYS;
    }

    public String name() {
        return name;
    }

    @Nullable
    T fallback() {
        return fallback;
    }

    T read(Json json) {
        return reader.apply(json);
    }

    boolean mayChange(@Nullable T from, @Nullable T to) {
        return mayChange.test(from, to);
    }

    boolean isWorthKeeping(Object value) {
        return printing == Printing.WHEN_GIVEN || !value.equals(fallback);
    }
}
