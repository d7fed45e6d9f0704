package dev.larch.server.differential;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonNumber;
import dev.larch.common.json.JsonObject;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the first place where two replies differ by more than the rounding of floating-point numbers. */
final class JsonDifference {
    private static final double TOLERANCE = 2e-5;
    private static final int EXCERPT = 300;

    private JsonDifference() {}

    static Optional<String> first(String path, Json expected, Json actual) {
        if (expected instanceof JsonObject left
                && actual instanceof JsonObject right
                && left.keys().equals(right.keys())) {
            return left.keys().stream()
                    .flatMap(key -> first(path + "." + key, member(left, key), member(right, key)).stream())
                    .findFirst();
        }
        if (expected instanceof JsonArray(List<Json> left)
                && actual instanceof JsonArray(List<Json> right)
                && left.size() == right.size()) {
            return IntStream.range(0, left.size())
                    .boxed()
                    .flatMap(index -> first(path + "." + index, left.get(index), right.get(index)).stream())
                    .findFirst();
        }
        if (expected.equals(actual)
                || (expected instanceof JsonNumber left && actual instanceof JsonNumber right && close(left, right))) {
            return Optional.empty();
        }
        return Optional.of(path + "\n  peer  " + excerpt(expected) + "\n  Larch " + excerpt(actual));
    }

    /** Significant terms with equal scores come in no particular order, so they are compared by key. */
    private static Json member(JsonObject object, String key) {
        if (key.equals("buckets") && object.has("bg_count")) {
            return Json.of(object.get(key).asList().stream()
                    .sorted(Comparator.comparing(
                            bucket -> bucket.asObject(key).get("key").toString()))
                    .toList());
        }
        return object.get(key);
    }

    private static boolean close(JsonNumber expected, JsonNumber actual) {
        double wanted = expected.value().doubleValue();
        return !expected.isIntegral()
                && !actual.isIntegral()
                && Math.abs(wanted - actual.value().doubleValue())
                        <= TOLERANCE * Math.max(1, Math.min(1e4, Math.abs(wanted))) + Math.abs(wanted) * 1e-7;
    }

    static String excerpt(Object value) {
        String text = value.toString();
        return text.length() <= EXCERPT ? text : text.substring(0, EXCERPT) + "...";
    }
}
