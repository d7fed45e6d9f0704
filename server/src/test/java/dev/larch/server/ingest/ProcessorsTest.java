package dev.larch.server.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.json.JsonText;
import dev.larch.node.ingest.patterns.GrokPatterns;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each line of {@code processors.ndjson} is a processor, a source, and what Elasticsearch 7.10.2 made of them. */
class ProcessorsTest {
    private static Larch larch;
    private static TestClient client;

    @BeforeAll
    static void start() {
        larch = Larch.builder().temporary().start();
        client = new TestClient(larch.uri());
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    static Stream<String> cases() throws IOException {
        try (InputStream in = ProcessorsTest.class.getResourceAsStream("processors.ndjson")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).lines();
        }
    }

    @ParameterizedTest
    @MethodSource
    void cases(String line) {
        JsonObject example = JsonText.parseObject(line);
        assertThat(simulate(example.object("processor"), example.object("source")))
                .isEqualTo(example.get("result"));
    }

    @Test
    void aBacktrackingPatternIsStopped() {
        JsonObject grok = JsonObject.of("grok", JsonObject.of("field", "a").with("patterns", List.of("(.*a){20}b")));
        assertThat(simulate(grok, JsonObject.of("a", "a".repeat(60))).toString())
                .contains("backtracks too much");
    }

    @Test
    void aPatternThatRefersToItselfIsRefused() {
        JsonObject options = JsonObject.of("field", "a")
                .with("patterns", List.of("%{A}"))
                .with("pattern_definitions", Map.of("A", "%{B}", "B", "x%{A}"));
        assertThat(simulate(JsonObject.of("grok", options), JsonObject.EMPTY).toString())
                .contains("circular reference in pattern [A]");
    }

    @Test
    void everyBuiltInPatternCompiles() {
        List<String> patterns = GrokPatterns.builtIn().keySet().stream()
                .map(name -> "^%{" + name + "}$")
                .toList();
        JsonObject grok = JsonObject.of("grok", JsonObject.of("field", "a").with("patterns", patterns));
        assertThat(simulate(grok, JsonObject.of("a", "1"))).isEqualTo(JsonObject.of("a", "1"));
    }

    @Test
    void anOffsetInTheTextOutranksTheTimeZone() {
        JsonObject date = JsonObject.of("field", "a")
                .with("formats", List.of("yyyy-MM-dd HH:mm Z"))
                .with("timezone", "Europe/Paris")
                .with("target_field", "a");
        assertThat(simulate(JsonObject.of("date", date), JsonObject.of("a", "2021-03-04 05:06 -0700")))
                .isEqualTo(JsonObject.of("a", "2021-03-04T13:06:00.000+01:00"));
    }

    /** The source with any new index or routing; the type and reason of an error; or null if it was dropped. */
    private static Json simulate(JsonObject processor, JsonObject source) {
        JsonObject request = JsonObject.of("pipeline", JsonObject.of("processors", List.of(processor)))
                .with("docs", List.of(JsonObject.of("_source", source)));
        TestClient.Response response = client.sendBytes("POST", "/_ingest/pipeline/_simulate", JsonText.bytes(request));
        if (!((response.status() == 200 ? response.json().get("docs").asList().getFirst() : response.json())
                instanceof JsonObject outcome)) {
            return Json.NULL;
        }
        if (outcome.has("error")) {
            JsonFields error = outcome.object("error").fields("error");
            return new JsonString(error.string("type") + ": " + error.string("reason"));
        }
        JsonObject document = outcome.object("doc");
        Json index = document.get("_index");
        return document.object("_source").toBuilder()
                .putIfPresent("_index", index.equals(new JsonString("_index")) ? null : index)
                .putIfPresent("_routing", document.get("_routing"))
                .build();
    }
}
