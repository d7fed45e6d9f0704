package dev.larch.node.monitoring.figures;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Fills every component of the records by reflection, so that a new one that a sum forgets or misplaces is found. */
class ShardFiguresTest {
    private static final String AGE = "log.oldestFileAgeMillis";

    @Test
    void everyAmountIsAddedAndTheAgeIsTheGreatest() {
        for (long seed = 0; seed < 50; seed++) {
            Random random = new Random(seed);
            ShardFigures left = figures(random);
            ShardFigures right = figures(random);
            Map<String, Long> expected = numbers(left);
            numbers(right)
                    .forEach((path, number) -> expected.merge(path, number, path.equals(AGE) ? Math::max : Long::sum));
            assertThat(numbers(left.plus(right)))
                    .as("seed %d", seed)
                    .containsKey(AGE)
                    .isEqualTo(expected);
        }
    }

    @Test
    void anyOrderAndGroupingGivesTheSameSum() {
        for (long seed = 0; seed < 50; seed++) {
            Random random = new Random(seed);
            ShardFigures first = figures(random);
            ShardFigures second = figures(random);
            ShardFigures third = figures(random);
            assertThat(ShardFigures.sum(Stream.of(first, second, third)))
                    .as("seed %d", seed)
                    .isEqualTo(first.plus(second.plus(third)))
                    .isEqualTo(third.plus(first).plus(ShardFigures.ZERO).plus(second));
        }
    }

    @Test
    void theSumOfNoCopiesIsAllZero() {
        assertThat(numbers(ShardFigures.sum(Stream.empty())).values()).containsOnly(0L);
    }

    @Test
    void namesStayInTheOrderInWhichTheyAppear() {
        HeapByField first = new HeapByField(5, Map.of("title", 5L));
        HeapByField second = new HeapByField(3, new TreeMap<>(Map.of("author", 1L, "title", 2L)));
        assertThat(first.plus(second).fields()).hasToString("{title=7, author=1}");
    }

    private static ShardFigures figures(Random random) {
        return (ShardFigures) fill(ShardFigures.class, random);
    }

    private static Object fill(Type type, Random random) {
        if (type instanceof ParameterizedType map) {
            Map<String, Object> byName = new TreeMap<>();
            for (int left = random.nextInt(3); left > 0; left--) {
                byName.put("name" + random.nextInt(3), fill(map.getActualTypeArguments()[1], random));
            }
            return byName;
        }
        Class<?> plain = (Class<?>) type;
        if (!plain.isRecord()) {
            return random.nextLong(1, 1L << 40);
        }
        Object[] components = Stream.of(plain.getRecordComponents())
                .map(component -> fill(component.getGenericType(), random))
                .toArray();
        try {
            return plain.getConstructors()[0].newInstance(components);
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException(failure);
        }
    }

    private static Map<String, Long> numbers(ShardFigures figures) {
        Map<String, Long> numbers = new TreeMap<>();
        collect("", figures, numbers);
        return numbers;
    }

    private static void collect(String prefix, Object value, Map<String, Long> numbers) {
        if (value instanceof Long number) {
            numbers.put(prefix.substring(1), number);
        } else if (value instanceof Map<?, ?> map) {
            map.forEach((name, member) -> collect(prefix + "." + name, member, numbers));
        } else {
            for (RecordComponent component : value.getClass().getRecordComponents()) {
                try {
                    collect(
                            prefix + "." + component.getName(),
                            component.getAccessor().invoke(value),
                            numbers);
                } catch (ReflectiveOperationException failure) {
                    throw new IllegalStateException(failure);
                }
            }
        }
    }
}
