package dev.larch.server.rest;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.text.Scalars;
import dev.larch.common.unit.Durations;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A query parameter or a placeholder of a path: its name, how its text is read, and its value when it is absent. An
 * endpoint declares it with {@link Endpoint#takes}, or by having it in a path, and its handler reads it with
 * {@link Request#get}. The text is parsed when it is read, so a handler decides which mistake is reported first.
 */
public final class Parameter<T extends @Nullable Object> implements Declaration {
    private final String name;
    private final Function<String, T> parser;
    private final T fallback;

    private Parameter(String name, Function<String, T> parser, T fallback) {
        this.name = name;
        this.parser = parser;
        this.fallback = fallback;
    }

    public static <T> Parameter<T> of(String name, Function<String, T> parser, T fallback) {
        return new Parameter<>(name, parser, fallback);
    }

    /** A parameter that is null when it is absent, as are those of the other factories that take no fallback. */
    public static <T> Parameter<@Nullable T> of(String name, Function<String, T> parser) {
        return new Parameter<@Nullable T>(name, parser::apply, null);
    }

    public static Parameter<@Nullable String> text(String name) {
        return of(name, Function.<String>identity());
    }

    public static Parameter<String> text(String name, String fallback) {
        return of(name, Function.<String>identity(), fallback);
    }

    /** Without a value, as in {@code ?pretty}, it is true. */
    public static Parameter<@Nullable Boolean> flag(String name) {
        return of(name, Parameter::parseFlag);
    }

    public static Parameter<Boolean> flag(String name, boolean fallback) {
        return of(name, Parameter::parseFlag, fallback);
    }

    public static Parameter<@Nullable Integer> integer(String name) {
        return of(name, number(name, "int", Integer::valueOf));
    }

    public static Parameter<Integer> integer(String name, int fallback) {
        return of(name, number(name, "int", Integer::valueOf), fallback);
    }

    public static Parameter<@Nullable Long> longValue(String name) {
        return of(name, number(name, "long", Long::valueOf));
    }

    public static Parameter<Long> longValue(String name, long fallback) {
        return of(name, number(name, "long", Long::valueOf), fallback);
    }

    public static Parameter<@Nullable Double> doubleValue(String name) {
        return of(name, number(name, "float", Double::valueOf));
    }

    public static Parameter<@Nullable Duration> duration(String name) {
        return of(name, text -> Durations.parse(text, name));
    }

    public static Parameter<Duration> duration(String name, Duration fallback) {
        return of(name, text -> Durations.parse(text, name), fallback);
    }

    public static <E extends Enum<E>> Parameter<@Nullable E> choice(String name, Class<E> type) {
        return of(name, text -> Scalars.parseChoice(type, text, name));
    }

    public static <E extends Enum<E>> Parameter<E> choice(String name, E fallback) {
        return of(name, text -> Scalars.parseChoice(fallback.getDeclaringClass(), text, name), fallback);
    }

    /** Values with commas between them; empty when it is absent. */
    public static Parameter<List<String>> list(String name) {
        return list(name, List.of());
    }

    public static Parameter<List<String>> list(String name, List<String> fallback) {
        return of(name, Scalars::splitCommas, fallback);
    }

    /** Values with commas between them; null when it is absent, which an empty list is not. */
    public static Parameter<@Nullable List<String>> optionalList(String name) {
        return of(name, Scalars::splitCommas);
    }

    private static Boolean parseFlag(String text) {
        return text.isEmpty() || Scalars.parseBoolean(text);
    }

    private static <N extends Number> Function<String, N> number(String name, String kind, Function<String, N> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (NumberFormatException failure) {
                throw ErrorCode.ILLEGAL_ARGUMENT.error(
                        "Failed to parse " + kind + " parameter [" + name + "] with value [" + text + "]", failure);
            }
        };
    }

    public String name() {
        return name;
    }

    /** This parameter at an endpoint where it changes nothing. */
    public InertParameter inert(String reason) {
        return new InertParameter(this, reason);
    }

    T valueOf(@Nullable String text) {
        return text == null ? fallback : parser.apply(text);
    }

    @Override
    public String toString() {
        return name;
    }
}
