package dev.larch.server.differential;

import dev.larch.common.json.JsonObject;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Seeded choices, and a terse way to build the JSON that they go into. */
final class Dice {
    private final Random random;

    Dice(long seed) {
        random = new Random(seed);
    }

    /** From {@code low} to {@code high}, both included. */
    int between(int low, int high) {
        return random.nextInt(low, high + 1);
    }

    boolean oneIn(int chances) {
        return random.nextInt(chances) == 0;
    }

    @SafeVarargs
    final <T> T pick(T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    /** Favours the first choices, so that some values are common and others rare. */
    String skewed(List<String> choices) {
        return choices.get(Math.min(random.nextInt(choices.size()), random.nextInt(choices.size())));
    }

    /** One of the choices a third of the time, and otherwise null, which leaves an option out. */
    Object maybe(Object... choices) {
        return oneIn(3) ? pick(choices) : null;
    }

    <T> List<T> several(int least, int most, Supplier<T> element) {
        return Stream.generate(element).limit(between(least, most)).toList();
    }

    /** An object from keys and values in turn, without those whose value is null. */
    static JsonObject object(Object... keysAndValues) {
        JsonObject.Builder object = JsonObject.builder();
        for (int index = 0; index < keysAndValues.length; index += 2) {
            object.putIfPresent((String) keysAndValues[index], keysAndValues[index + 1]);
        }
        return object.build();
    }

    /** An object under one key, as queries and aggregations are written. */
    static JsonObject typed(String type, Object... keysAndValues) {
        return JsonObject.of(type, object(keysAndValues));
    }
}
