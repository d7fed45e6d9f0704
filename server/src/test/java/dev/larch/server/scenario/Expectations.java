package dev.larch.server.scenario;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonNumber;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The assertions of the scenario format. */
final class Expectations {
    private static final Map<String, Integer> STATUSES = Map.of(
            "bad_request",
            400,
            "unauthorized",
            401,
            "forbidden",
            403,
            "missing",
            404,
            "request_timeout",
            408,
            "conflict",
            409,
            "unavailable",
            503);

    private Expectations() {}

    static boolean holds(String operator, Json actual, Json expected) {
        return switch (operator) {
            case "match" -> matches(actual, expected);
            case "length" -> length(actual) == expected.asInt(operator);
            case "contains" ->
                actual instanceof JsonArray && actual.asList().stream().anyMatch(item -> covers(item, expected));
            case "close_to" -> {
                JsonFields target = expected.asObject(operator).fields(operator);
                yield actual instanceof JsonNumber
                        && Math.abs(actual.asDouble(operator)
                                        - target.required("value").asDouble("value"))
                                <= target.required("error").asDouble("error");
            }
            case "gt" -> actual instanceof JsonNumber && compare(actual, expected) > 0;
            case "gte" -> actual instanceof JsonNumber && compare(actual, expected) >= 0;
            case "lt" -> actual instanceof JsonNumber && compare(actual, expected) < 0;
            case "lte" -> actual instanceof JsonNumber && compare(actual, expected) <= 0;
            default -> throw new AssertionError("unknown step " + operator);
        };
    }

    static boolean isTruthy(Json value) {
        String text = value instanceof JsonString(String string) ? string : value.toString();
        return !value.isNull() && !Set.of("", "false", "0").contains(text.toLowerCase(Locale.ROOT));
    }

    /** Whether a reply is the error that a step's {@code catch} names. */
    static boolean isCaught(String wanted, int status, Json body) {
        if (wanted.equals("request")) {
            return status >= 400 && !STATUSES.containsValue(status);
        }
        if (STATUSES.containsKey(wanted)) {
            return status == STATUSES.get(wanted);
        }
        String pattern = wanted.strip().substring(1, wanted.strip().length() - 1);
        return status >= 400
                && Pattern.compile(pattern)
                        .matcher(String.valueOf(body.toJava()))
                        .find();
    }

    private static boolean matches(Json actual, Json expected) {
        String pattern = expected instanceof JsonString(String text) ? text.strip() : "";
        if (pattern.length() > 2 && pattern.startsWith("/") && pattern.endsWith("/")) {
            Pattern regex = Pattern.compile(pattern.substring(1, pattern.length() - 1), Pattern.COMMENTS);
            return actual instanceof JsonString(String text)
                    && regex.matcher(text).find();
        }
        return same(actual, expected);
    }

    private static boolean covers(Json item, Json expected) {
        if (item instanceof JsonObject object && expected instanceof JsonObject part) {
            return part.keys().stream().allMatch(key -> same(Json.of(object.get(key)), part.get(key)));
        }
        return same(item, expected);
    }

    private static boolean same(Json actual, Json expected) {
        return switch (actual) {
            case JsonObject object
            when expected instanceof JsonObject other -> object.keys().equals(other.keys()) && covers(object, other);
            case JsonArray(List<Json> items)
            when expected instanceof JsonArray(List<Json> others) ->
                items.size() == others.size()
                        && IntStream.range(0, items.size())
                                .allMatch(index -> same(items.get(index), others.get(index)));
            case JsonNumber _ when expected instanceof JsonNumber -> compare(actual, expected) == 0;
            default -> actual.equals(expected);
        };
    }

    private static int compare(Json actual, Json expected) {
        return new BigDecimal(actual.asString("actual")).compareTo(new BigDecimal(expected.asString("expected")));
    }

    private static int length(Json value) {
        return switch (value) {
            case JsonString(String text) -> text.length();
            case JsonArray(List<Json> elements) -> elements.size();
            case JsonObject object -> object.size();
            default -> -1;
        };
    }
}
