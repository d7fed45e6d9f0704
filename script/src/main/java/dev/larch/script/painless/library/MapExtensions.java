package dev.larch.script.painless.library;

import dev.larch.script.painless.runtime.ScriptBudget;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The methods that Painless adds to maps, and the paths that lead through maps and lists. */
final class MapExtensions {
    private static final Object ABSENT = new Object();

    private MapExtensions() {}

    static <K, V> List<Object> collect(Map<K, V> map, BiFunction<K, V, Object> mapper) {
        return results(map, mapper).collect(Collectors.toCollection(ArrayList::new));
    }

    static <K, V> Collection<Object> collect(
            ScriptBudget budget, Map<K, V> map, Collection<Object> into, BiFunction<K, V, Object> mapper) {
        return CollectionExtensions.collect(budget, collect(map, mapper), into, Function.identity());
    }

    static <K, V> int count(Map<K, V> map, BiPredicate<K, V> test) {
        return (int) matching(map, test).count();
    }

    static <K, V> Object each(Map<K, V> map, BiConsumer<K, V> action) {
        map.forEach(action);
        return map;
    }

    static <K, V> boolean every(Map<K, V> map, BiPredicate<K, V> test) {
        return find(map, test.negate()) == null;
    }

    static <K, V> @Nullable Object find(Map<K, V> map, BiPredicate<K, V> test) {
        return matching(map, test).findFirst().orElse(null);
    }

    static <K, V> Map<K, V> findAll(Map<K, V> map, BiPredicate<K, V> test) {
        Map<K, V> found = emptyLike(map);
        matching(map, test).forEach(entry -> found.put(entry.getKey(), entry.getValue()));
        return found;
    }

    static <K, V> @Nullable Object findResult(Map<K, V> map, BiFunction<K, V, Object> finder) {
        return findResult(map, null, finder);
    }

    static <K, V> @Nullable Object findResult(
            Map<K, V> map, @Nullable Object fallback, BiFunction<K, V, Object> finder) {
        return results(map, finder).filter(Objects::nonNull).findFirst().orElse(fallback);
    }

    static <K, V> List<Object> findResults(Map<K, V> map, BiFunction<K, V, Object> finder) {
        return results(map, finder).filter(Objects::nonNull).collect(Collectors.toCollection(ArrayList::new));
    }

    static <K, V> Map<Object, Map<K, V>> groupBy(
            ScriptBudget budget, Map<K, V> map, BiFunction<K, V, Object> classifier) {
        Map<Object, Map<K, V>> groups = new LinkedHashMap<>();
        map.forEach((key, value) -> {
            Object group = classifier.apply(key, value);
            budget.weigh(group);
            budget.allocate(ScriptBudget.ELEMENT_BYTES);
            groups.computeIfAbsent(group, _ -> emptyLike(map)).put(key, value);
        });
        return groups;
    }

    static @Nullable Object getByPath(Map<?, ?> map, String path) {
        return required(follow(map, path), path);
    }

    static @Nullable Object getByPath(List<?> list, String path) {
        return required(follow(list, path), path);
    }

    static @Nullable Object getByPath(Map<?, ?> map, String path, @Nullable Object fallback) {
        Object found = follow(map, path);
        return found == ABSENT ? fallback : found;
    }

    static @Nullable Object getByPath(List<?> list, String path, @Nullable Object fallback) {
        Object found = follow(list, path);
        return found == ABSENT ? fallback : found;
    }

    private static @Nullable Object required(@Nullable Object found, String path) {
        if (found == ABSENT) {
            throw new IllegalArgumentException("Could not find value at path [" + path + "]");
        }
        return found;
    }

    private static @Nullable Object follow(Object start, String path) {
        Object current = start;
        for (String step : path.split("\\.", -1)) {
            if (step.isEmpty()) {
                throw new IllegalArgumentException("The path [" + path + "] has an empty step");
            }
            current = switch (current) {
                case Map<?, ?> map -> map.containsKey(step) ? map.get(step) : ABSENT;
                case List<?> list -> Integer.parseInt(step) < list.size() ? list.get(Integer.parseInt(step)) : ABSENT;
                case null, default -> ABSENT;
            };
        }
        return current;
    }

    private static <K, V> Map<K, V> emptyLike(Map<K, V> map) {
        return map instanceof SortedMap<K, V> sorted ? new TreeMap<>(sorted.comparator()) : new LinkedHashMap<>();
    }

    private static <K, V> Stream<Map.Entry<K, V>> matching(Map<K, V> map, BiPredicate<K, V> test) {
        return map.entrySet().stream().filter(entry -> test.test(entry.getKey(), entry.getValue()));
    }

    private static <K, V> Stream<Object> results(Map<K, V> map, BiFunction<K, V, Object> mapper) {
        return map.entrySet().stream().map(entry -> mapper.apply(entry.getKey(), entry.getValue()));
    }
}
