package dev.larch.script.painless.library;

import dev.larch.script.painless.runtime.ScriptBudget;
import java.util.Arrays;
import java.util.Collection;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collector;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Bounded forms of the stream methods that make elements from nothing, hash them or join them. */
final class StreamExtensions {
    private StreamExtensions() {}

    @StaticOn(IntStream.class)
    static IntStream range(ScriptBudget budget, int from, int to) {
        charge(budget, from, to);
        return IntStream.range(from, to);
    }

    @StaticOn(IntStream.class)
    static IntStream rangeClosed(ScriptBudget budget, int from, int to) {
        charge(budget, from, to);
        return IntStream.rangeClosed(from, to);
    }

    @StaticOn(LongStream.class)
    static LongStream range(ScriptBudget budget, long from, long to) {
        charge(budget, from, to);
        return LongStream.range(from, to);
    }

    @StaticOn(LongStream.class)
    static LongStream rangeClosed(ScriptBudget budget, long from, long to) {
        charge(budget, from, to);
        return LongStream.rangeClosed(from, to);
    }

    @StaticOn(Stream.class)
    static Stream<Object> of(ScriptBudget budget, Object[] values) {
        charge(budget, 0, values.length);
        return Arrays.stream(values);
    }

    @StaticOn(Arrays.class)
    static Stream<Object> stream(ScriptBudget budget, Object[] values) {
        return of(budget, values);
    }

    @StaticOn(Stream.class)
    static Stream<Object> concat(Stream<?> first, Stream<?> second) {
        return Stream.concat(first, second);
    }

    static <T> Stream<T> distinct(ScriptBudget budget, Stream<T> stream) {
        return stream.map(weighed(budget)).distinct();
    }

    @StaticOn(Collectors.class)
    static Collector<Object, ?, Set<Object>> toSet(ScriptBudget budget) {
        return Collectors.mapping(weighed(budget), Collectors.toSet());
    }

    @StaticOn(Collectors.class)
    static Collector<Object, ?, Collection<Object>> toCollection(
            ScriptBudget budget, Supplier<Collection<Object>> maker) {
        return Collectors.mapping(weighed(budget), Collectors.toCollection(maker));
    }

    @StaticOn(Collectors.class)
    static Collector<CharSequence, ?, String> joining(ScriptBudget budget) {
        return joining(budget, "");
    }

    @StaticOn(Collectors.class)
    static Collector<CharSequence, ?, String> joining(ScriptBudget budget, CharSequence separator) {
        return joining(budget, separator, "", "");
    }

    @StaticOn(Collectors.class)
    static Collector<CharSequence, ?, String> joining(
            ScriptBudget budget, CharSequence separator, CharSequence prefix, CharSequence suffix) {
        Function<CharSequence, CharSequence> charged = part -> {
            budget.allocate((long) separator.length() + String.valueOf(part).length());
            return part;
        };
        return Collectors.mapping(charged, Collectors.joining(separator, prefix, suffix));
    }

    private static <T> Function<T, T> weighed(ScriptBudget budget) {
        return value -> {
            budget.weigh(value);
            return value;
        };
    }

    private static void charge(ScriptBudget budget, double from, double to) {
        budget.allocate((long) ((to - from) * ScriptBudget.ELEMENT_BYTES));
    }
}
