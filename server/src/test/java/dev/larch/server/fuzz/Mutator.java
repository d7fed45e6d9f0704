package dev.larch.server.fuzz;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.json.JsonText;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Makes small changes to a valid request, of the kinds that parsers get wrong. */
final class Mutator {
    private static final List<Json> ODD_VALUES = JsonText.parse("""
                    [null, true, 0, -1, 1, 2147483647, -2147483649, 9223372036854775807, 1e30, 0.5, -0.0, 1e-320, "", " ", "*",
                     "-1", "NaN", "Infinity", "0s", "999999999999d", "now+1000000000y/w", "||", "a..b", ".", "_id", "_source", "(",
                     "\\\\", "\\u0000", "\\ud800", "[a-", "{{", [], [[]], [null], [1, "a"], {}, {"": {}}, {"a": null}, [{}]]""").asList();

    private final Random random;
    private final List<Json> fragments = new ArrayList<>();
    private final List<String> keys = new ArrayList<>();

    /** The samples also give the keys and values that are moved to where they do not belong. */
    Mutator(Random random, List<Json> samples) {
        this.random = random;
        samples.forEach(this::harvest);
    }

    private void harvest(Json value) {
        fragments.add(value);
        switch (value) {
            case JsonObject object -> {
                keys.addAll(object.keys());
                object.members().values().forEach(this::harvest);
            }
            case JsonArray(List<Json> elements) -> elements.forEach(this::harvest);
            default -> {}
        }
    }

    Json mutate(Json value) {
        boolean descend = random.nextInt(8) > 0;
        if (descend && value instanceof JsonObject object && !object.isEmpty()) {
            String key = pick(List.copyOf(object.keys()));
            return switch (random.nextInt(20)) {
                case 0 -> object.without(key);
                case 1 -> object.without(key).with(pick(keys), object.get(key));
                case 2 -> object.with(pick(keys), pick(fragments));
                default -> object.with(key, mutate(object.get(key)));
            };
        }
        if (descend && value instanceof JsonArray(List<Json> elements) && !elements.isEmpty()) {
            List<Json> changed = new ArrayList<>(elements);
            int index = random.nextInt(changed.size());
            changed.set(index, mutate(changed.get(index)));
            return new JsonArray(changed);
        }
        if (descend && value instanceof JsonString(String text) && random.nextBoolean()) {
            return Json.of(mutate(text));
        }
        return pick(random.nextInt(4) == 0 ? fragments : ODD_VALUES);
    }

    /** Cuts, repeats or replaces a stretch of the text. */
    String mutate(String text) {
        int start = random.nextInt(text.length() + 1);
        int end = Math.min(text.length(), start + random.nextInt(6));
        String middle = switch (random.nextInt(3)) {
            case 0 -> "";
            case 1 -> text.substring(start, end).repeat(random.nextInt(10) == 0 ? 2000 : 2);
            default -> String.valueOf("(){}[]\"'\\/.,:;*?+-~^|&!=<>09a \n".charAt(random.nextInt(31)));
        };
        return text.substring(0, start) + middle + text.substring(end);
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
