package dev.larch.script.painless.library;

import dev.larch.script.painless.runtime.ScriptBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** The methods that Painless adds to iterables, collections and lists. */
final class CollectionExtensions {
    private CollectionExtensions() {}

    static int getLength(List<?> list) {
        return list.size();
    }

    static <T> boolean any(Iterable<T> values, Predicate<T> test) {
        return stream(values).anyMatch(test);
    }

    static <T> boolean every(Iterable<T> values, Predicate<T> test) {
        return stream(values).allMatch(test);
    }

    static <T> Collection<T> asCollection(Iterable<T> values) {
        return values instanceof Collection<T> collection ? collection : asList(values);
    }

    static <T> List<T> asList(Iterable<T> values) {
        return values instanceof List<T> list ? list : toList(stream(values));
    }

    static <T> Object each(Iterable<T> values, Consumer<T> action) {
        values.forEach(action);
        return values;
    }

    static <T> Object eachWithIndex(Iterable<T> values, ObjIntConsumer<T> action) {
        int index = 0;
        for (T value : values) {
            action.accept(value, index++);
        }
        return values;
    }

    static <T> List<Object> findResults(Iterable<T> values, Function<T, Object> finder) {
        return toList(stream(values).map(finder).filter(Objects::nonNull));
    }

    static <T> Map<Object, List<T>> groupBy(ScriptBudget budget, Iterable<T> values, Function<T, Object> classifier) {
        Map<Object, List<T>> groups = new LinkedHashMap<>();
        for (T value : values) {
            Object key = classifier.apply(value);
            budget.weigh(key);
            budget.allocate(Long.BYTES);
            groups.computeIfAbsent(key, _ -> new ArrayList<>()).add(value);
        }
        return groups;
    }

    static double sum(Iterable<? extends Number> values) {
        return sum(values, Number::doubleValue);
    }

    static <T> double sum(Iterable<T> values, ToDoubleFunction<T> amount) {
        double sum = 0;
        for (T value : values) {
            sum += amount.applyAsDouble(value);
        }
        return sum;
    }

    static <T> List<Object> collect(Collection<T> values, Function<T, Object> mapper) {
        return toList(values.stream().map(mapper));
    }

    static <T> Collection<Object> collect(
            ScriptBudget budget, Collection<T> values, Collection<Object> into, Function<T, Object> mapper) {
        List<Object> mapped = collect(values, mapper);
        budget.weigh(mapped);
        into.addAll(mapped);
        return into;
    }

    static <T> @Nullable Object find(Collection<T> values, Predicate<T> test) {
        for (T value : values) {
            if (test.test(value)) {
                return value;
            }
        }
        return null;
    }

    static <T> List<T> findAll(Collection<T> values, Predicate<T> test) {
        return toList(values.stream().filter(test));
    }

    static <T> @Nullable Object findResult(Collection<T> values, Function<T, Object> finder) {
        return findResult(values, null, finder);
    }

    static <T> @Nullable Object findResult(
            Collection<T> values, @Nullable Object fallback, Function<T, Object> finder) {
        return values.stream().map(finder).filter(Objects::nonNull).findFirst().orElse(fallback);
    }

    static <T> List<List<T>> split(ScriptBudget budget, Collection<T> values, Predicate<T> test) {
        budget.allocate((long) values.size() * Long.BYTES);
        Map<Boolean, List<T>> parts = values.stream().collect(Collectors.partitioningBy(test));
        return new ArrayList<>(Arrays.asList(parts.get(true), parts.get(false)));
    }

    @StaticOn(Collections.class)
    static List<Object> nCopies(ScriptBudget budget, int count, Object value) {
        budget.requireRoom((long) count * ScriptBudget.ELEMENT_BYTES);
        return Collections.nCopies(count, value);
    }

    @StaticOn(Collections.class)
    static boolean addAll(ScriptBudget budget, Collection<Object> into, Object[] values) {
        budget.weigh(values);
        budget.allocate((long) values.length * ScriptBudget.ELEMENT_BYTES);
        return Collections.addAll(into, values);
    }

    private static <T> Stream<T> stream(Iterable<T> values) {
        return StreamSupport.stream(values.spliterator(), false);
    }

    private static <T> List<T> toList(Stream<T> values) {
        return values.collect(Collectors.toCollection(ArrayList::new));
    }
}
