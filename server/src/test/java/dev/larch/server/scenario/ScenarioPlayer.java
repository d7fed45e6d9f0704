package dev.larch.server.scenario;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.json.JsonText;
import dev.larch.server.Eventually;
import dev.larch.server.JsonPaths;
import dev.larch.server.TestClient;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Plays one scenario. Beyond the public format, a {@code do} step may name a {@code dialect} and call {@code raw}, and
 * an {@code eventually} step repeats its inner steps until they hold.
 */
public final class ScenarioPlayer {
    private static final Pattern EMBEDDED_NAME = Pattern.compile("\\$\\{(\\w+)}");

    private final TestClient server;
    private final Map<String, Json> stash = new HashMap<>();
    private BiConsumer<TestClient, ApiCall> afterCall = (_, _) -> {};
    private Json body = Json.NULL;

    private ScenarioPlayer(TestClient server) {
        this.server = server;
    }

    /** Wipes the server first. */
    public static void play(Scenario scenario, TestClient client) {
        wipe(client);
        ScenarioPlayer player = new ScenarioPlayer(client);
        try {
            player.playSteps(scenario.setup());
            player.playSteps(scenario.steps());
        } finally {
            try {
                player.playSteps(scenario.teardown());
            } catch (AssertionError _) {
                // A teardown may undo what a failed case never did; the next wipe clears the rest.
            }
        }
    }

    /** Makes a scenario's requests without checking anything, and lets {@code after} add to each. */
    public static void rehearse(Scenario scenario, TestClient client, BiConsumer<TestClient, ApiCall> after) {
        wipe(client);
        ScenarioPlayer player = new ScenarioPlayer(client);
        player.afterCall = after;
        for (Json step : Stream.of(scenario.setup(), scenario.steps(), scenario.teardown())
                .flatMap(List::stream)
                .toList()) {
            try {
                if (!step.asObject("step").has("eventually")) {
                    player.playSteps(List.of(step));
                }
            } catch (AssertionError _) {
                // The added requests change what the scenario finds.
            }
        }
    }

    private static void wipe(TestClient client) {
        for (String repository : listing(client, "/_snapshot/_all").keys()) {
            client.delete("/_snapshot/" + repository + "/*");
            client.delete("/_snapshot/" + repository);
        }
        if (listing(client, "/_cluster/settings").members().values().stream()
                .anyMatch(scope -> !scope.equals(JsonObject.EMPTY))) {
            client.put("/_cluster/settings", "{'persistent': {'*': null}, 'transient': {'*': null}}");
        }
        client.delete("/*?expand_wildcards=all");
        for (String kind : List.of("_template", "_index_template", "_component_template", "_ingest/pipeline")) {
            client.delete("/" + kind + "/*");
        }
    }

    private static JsonObject listing(TestClient client, String path) {
        TestClient.Response response = client.get(path);
        return response.status() == 200 ? response.json() : JsonObject.EMPTY;
    }

    private void playSteps(List<Json> steps) {
        steps.forEach(step -> step.asObject("step").forEach(this::playStep));
    }

    private void playStep(String operator, Json argument) {
        switch (operator) {
            case "skip" -> {}
            case "do" -> call(argument.asObject(operator).fields(operator));
            case "eventually" -> Eventually.holds(() -> playSteps(argument.asList()));
            case "set" -> argument.asObject(operator).forEach((path, name) -> stash.put(name.asString(path), at(path)));
            case "is_true", "is_false" -> {
                Json actual = at(argument.isNull() ? "" : argument.asString(operator));
                require(
                        Expectations.isTruthy(actual) == operator.equals("is_true"),
                        () -> operator + " " + argument + ": got " + actual);
            }
            default ->
                argument.asObject(operator)
                        .forEach((path, expected) -> require(
                                Expectations.holds(operator, at(path), fill(expected)),
                                () -> operator + " " + path + ": wanted " + fill(expected) + ", got " + at(path)));
        }
    }

    private void call(JsonFields step) {
        String caught = step.string("catch");
        boolean wantsWarning = !step.list("warnings").isEmpty();
        step.get("allowed_warnings");
        step.get("node_selector");
        String dialect = step.string("dialect");
        TestClient client = dialect == null ? server : server.withHeader("Larch-Dialect", dialect);
        for (Map.Entry<String, Json> header :
                step.objectOrEmpty("headers").members().entrySet()) {
            client = client.withHeader(header.getKey(), ApiCall.text(fill(header.getValue())));
        }
        if ("param".equals(caught)) {
            return;
        }
        JsonObject rest = step.rest();
        String api = rest.keys().iterator().next();
        JsonObject arguments = fill(rest.object(api)).asObject(api);
        ApiCall call = ApiCall.of(api, arguments);
        TestClient.Response response = client.send(call.method(), call.target(), call.body());
        afterCall.accept(client, call);
        boolean head = call.method().equals("HEAD");
        body = head ? Json.of(response.status() == 200) : bodyOf(response);
        boolean ignored = arguments.fields(api).strings("ignore").contains(String.valueOf(response.status()));
        boolean succeeded = response.status() < 400 || ignored || (head && response.status() == 404);
        require(
                caught == null ? succeeded : Expectations.isCaught(caught, response.status(), body),
                () -> response + "; wanted " + Objects.requireNonNullElse(caught, "success"));
        require(!wantsWarning || response.header("Warning") != null, () -> response + "; wanted a Warning header");
    }

    private static Json bodyOf(TestClient.Response response) {
        boolean json = response.bytes().length > 0
                && String.valueOf(response.header("Content-Type")).contains("json");
        return json ? JsonText.parse(response.bytes()) : Json.of(response.text());
    }

    private Json at(String path) {
        return JsonPaths.find(body, path.replaceFirst("^\\$body\\.?", ""), name -> ApiCall.text(fill(Json.of(name))));
    }

    /** Replaces {@code $name} and <code>${name}</code> with stashed values. */
    private Json fill(Json value) {
        return switch (value) {
            case JsonObject object -> {
                JsonObject.Builder filled = JsonObject.builder();
                object.forEach((key, member) -> filled.put(ApiCall.text(fill(Json.of(key))), fill(member)));
                yield filled.build();
            }
            case JsonArray(List<Json> elements) ->
                Json.of(elements.stream().map(this::fill).toList());
            case JsonString(String text) when text.startsWith("$body") -> at(text);
            case JsonString(String text)
            when text.startsWith("$") && stash.containsKey(text.substring(1)) -> stash.get(text.substring(1));
            case JsonString(String text) ->
                Json.of(EMBEDDED_NAME
                        .matcher(text)
                        .replaceAll(match -> Matcher.quoteReplacement(
                                ApiCall.text(stash.getOrDefault(match.group(1), Json.of(match.group()))))));
            default -> value;
        };
    }

    private static void require(boolean condition, Supplier<String> message) {
        if (!condition) {
            throw new AssertionError(message.get());
        }
    }
}
