package dev.larch.server.scenario;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The HTTP request that a {@code do} step stands for. */
public record ApiCall(String method, String target, String body) {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w+)}");

    /** The API {@code raw} takes a method, a path and a body, for routes that only Larch or an old dialect has. */
    static ApiCall of(String name, JsonObject arguments) {
        Json body = arguments.get("body");
        JsonObject rest = arguments.without("body").without("ignore");
        if (name.equals("raw")) {
            JsonFields raw = rest.fields(name);
            String method = raw.string("method", "GET");
            String path = raw.requiredString("path");
            return new ApiCall(method, path + query(raw.rest()), bodyText(body, body instanceof JsonArray));
        }
        JsonObject api = PublicSpec.api(name);
        List<JsonObject> routes = api.object("url").get("paths").asList().stream()
                .map(route -> route.asObject("route"))
                .toList();
        JsonObject route = routes.stream()
                .filter(candidate -> placeholders(candidate).stream().allMatch(part -> isGiven(rest.get(part))))
                .reduce((best, next) ->
                        placeholders(next).size() > placeholders(best).size() ? next : best)
                .orElseThrow(() -> new AssertionError("no path of " + name + " fits " + rest.keys()));
        String path = PLACEHOLDER
                .matcher(route.get("path").asString("path"))
                .replaceAll(match -> encode(text(rest.get(match.group(1)))));
        JsonObject.Builder parameters = rest.toBuilder();
        routes.stream()
                .flatMap(candidate -> placeholders(candidate).stream())
                .filter(part -> placeholders(route).contains(part) || !isGiven(rest.get(part)))
                .forEach(parameters::remove);
        List<String> methods = route.get("methods").asStrings("methods");
        String method = methods.contains("POST") && body != null ? "POST" : methods.getFirst();
        boolean lines = Json.of("bulk").equals(api.object("body").get("serialize"));
        return new ApiCall(method, path + query(parameters.build()), bodyText(body, lines));
    }

    private static List<String> placeholders(JsonObject route) {
        return PLACEHOLDER
                .matcher(route.get("path").asString("path"))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private static boolean isGiven(Json value) {
        return value != null && !value.isNull() && !text(value).isEmpty();
    }

    private static String query(JsonObject parameters) {
        StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
        parameters.forEach((key, value) -> query.add(encode(key) + "=" + encode(text(value))));
        return query.toString();
    }

    private static String bodyText(Json body, boolean lines) {
        if (body == null || body.isNull()) {
            return null;
        }
        if (lines && body instanceof JsonArray(List<Json> elements)) {
            return elements.stream().map(line -> text(line).strip() + "\n").collect(Collectors.joining());
        }
        return body instanceof JsonString(String text) ? text : body.toString();
    }

    static String text(Json value) {
        return switch (value) {
            case JsonString(String text) -> text;
            case JsonArray(List<Json> elements) ->
                elements.stream().map(ApiCall::text).collect(Collectors.joining(","));
            default -> value.toString();
        };
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8)
                .replace("+", "%20")
                .replace("%2C", ",");
    }
}
