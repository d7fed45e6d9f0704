package dev.larch.server.api.documents;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.JsonObject;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HexFormat;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bulk requests as people and shippers send them. */
class BulkInputTest {
    private static final String TWO =
            "{\"index\":{\"_id\":\"1\"}}\n{\"a\":\"é\"}\n{\"create\":{\"_id\":2}}\n{\"a\":\"🌲\"}\n";
    private static final AtomicInteger INDICES = new AtomicInteger();

    private static Larch larch;
    private static TestClient client;

    private final String index = "/bulk" + INDICES.incrementAndGet();

    @BeforeAll
    static void start() {
        larch = Larch.builder().temporary().start();
        client = new TestClient(larch.uri());
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    private TestClient.Response send(byte[] body) {
        return client.withHeader("Content-Type", "application/x-ndjson; charset=utf-8")
                .sendBytes("POST", index + "/_bulk", body);
    }

    private TestClient.Response send(String body) {
        return send(body.getBytes(StandardCharsets.UTF_8));
    }

    static Stream<String> acceptedForms() {
        return Stream.of(
                TWO,
                "\uFEFF" + TWO,
                TWO.replace("\n", "\r\n"),
                "\n" + TWO.replace("\n{\"create", "\n\r\n \n{\"create") + "\n\n",
                TWO.strip(),
                TWO.replace("{\"_id\"", "{\"_type\":\"_doc\",\"_id\""),
                TWO.replace(":", " :\t").replace("{", " { "),
                TWO.replace("\"1\"", "\"\\u0031\""));
    }

    @ParameterizedTest
    @MethodSource("acceptedForms")
    void readsTheSameDocumentsFrom(String body) {
        assertThat(send(body).ok().text()).matches("\\{\"took\":\\d+,\"errors\":false,\"items\":\\[.*");
        assertThat(client.get(index + "/_source/1").json()).isEqualTo(JsonObject.of("a", "é"));
        assertThat(client.get(index + "/_source/2").json()).isEqualTo(JsonObject.of("a", "🌲"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void refusesByName(String charset) {
        TestClient.Response reply = send(TWO.getBytes(Charset.forName(charset)));
        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.string("error.reason")).contains("UTF-16");
    }

    @ParameterizedTest
    @ValueSource(strings = {"e9", "c0af", "eda080", "f4908080", "e282"})
    void failsOnlyTheDocumentWithInvalidUtf8(String hex) {
        String garbled = new String(HexFormat.of().parseHex(hex), StandardCharsets.ISO_8859_1);
        String body = "{\"index\":{}}\n{\"a\":\"" + garbled + "\"}\n{\"index\":{}}\n{\"a\":\"b\"}\n";
        TestClient.Response reply =
                send(body.getBytes(StandardCharsets.ISO_8859_1)).ok();
        assertThat(reply.string("items.0.index.error.caused_by.reason")).contains("Invalid UTF-8");
        assertThat(reply.number("items.1.index.status")).isEqualTo(201);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"upsert\":{}}\n{}",
                "{\"index\":{}",
                "{\"index\":{}}",
                "{\"a\":1}\n{}",
                "[]",
                "{\"index\":{\"id\":1}}\n{}",
                "{\"index\":{\"_id\":\"1\",\"_id\":\"2\"}}\n{}",
                "{\"index\":{},\"delete\":{}}\n{}",
                "{\"index\":{}}{}\n{}",
                "{\"delete\":{\"_id\":\"1\"}",
                "{\"index\":{\"version\":\"x\"}}\n{}"
            })
    void writesNothingAndNamesTheLineOf(String action) {
        TestClient.Response reply = send(TWO + action + "\n");
        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.string("error.reason")).contains("line [5]");
        assertThat(client.get(index).status()).isEqualTo(404);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"a\":",
                "",
                "[]",
                "{\"a\":1}{}",
                "{\"a\":1,\"a\":2}",
                "{\"z\":1} // note",
                "{/* note */\"z\":\"//\"}"
            })
    void neverStoresASourceThatWouldBreakAReply(String document) {
        TestClient.Response reply = send("{\"index\":{\"_id\":\"0\"}}\n" + document + "\n" + TWO + TWO)
                .ok();
        assertThat(reply.number("items.1.index.status")).isEqualTo(201);
        assertThat(reply.number("items.4.create.status")).isEqualTo(409);
        boolean stored = reply.number("items.0.index.status") == 201;
        assertThat(client.get(index + "/_doc/0").bool("found"))
                .isEqualTo(stored)
                .isEqualTo(document.contains("note"));
        assertThat(client.get(index + "/_doc/0").text()).doesNotContain("note");
    }

    @Test
    void answersAnyMutationOfARequestWithoutAServerError() {
        byte[] valid = (TWO + "{\"update\":{\"_id\":\"1\",\"retry_on_conflict\":1}}\n{\"doc\":{\"b\":[1]}}\n"
                        + "{\"delete\":{\"_id\":\"2\",\"routing\":\"r\",\"version\":3,\"version_type\":\"external\"}}\n")
                .getBytes(StandardCharsets.UTF_8);
        Random random = new Random(Long.getLong("seed", 1));
        for (int round = 0; round < Integer.getInteger("rounds", 300); round++) {
            byte[] body = valid.clone();
            for (int change = random.nextInt(3); change >= 0; change--) {
                body[random.nextInt(body.length)] =
                        random.nextBoolean() ? valid[random.nextInt(valid.length)] : (byte) random.nextInt();
            }
            TestClient.Response reply = send(body);
            assertThat(reply.status()).as(reply::toString).isIn(200, 400);
            assertThat(reply.json().toString()).doesNotContain("\"status\":5");
        }
    }

    @Test
    void refusesWhatWouldNotFitTheHeapAndGivesItBack() {
        try (Larch small = Larch.builder()
                .temporary()
                .setting("indices.breaker.request.limit", "1mb")
                .start()) {
            TestClient own = new TestClient(small.uri());
            assertThat(own.post("/few/_bulk", "{\"delete\":{\"_id\":1}}\n".repeat(5000))
                            .status())
                    .isEqualTo(429);
            own.put("/few/_doc/1", JsonObject.of("text", "word ".repeat(20_000)).toString())
                    .ok();
            TestClient.Response many = own.post(
                    "/few/_mget",
                    JsonObject.of("ids", Collections.nCopies(100, 1)).toString());
            assertThat(many.string("docs.0.error.type")).isEqualTo("circuit_breaking_exception");
            assertThat(small.node().breakers().request().used()).isZero();
        }
    }

    @Test
    void appliesEachOfManyConcurrentUpdatesOnce() {
        String increment = "{\"update\":{\"_id\":\"n\",\"retry_on_conflict\":1000}}\n"
                + "{\"script\":\"ctx._source.n++\",\"upsert\":{\"n\":1}}\n";
        IntStream.range(0, 4)
                .mapToObj(_ ->
                        CompletableFuture.supplyAsync(() -> send(increment.repeat(25)), Thread::startVirtualThread))
                .toList()
                .forEach(reply -> assertThat(reply.join().bool("errors")).isFalse());
        assertThat(client.get(index + "/_source/n").number("n")).isEqualTo(100);
    }

    @Test
    void keepsEveryDigitOfTheNumbersThatAnUpdateDoesNotTouch() {
        String source = "{\"price\":1.10,\"pi\":3.14159265358979323846,\"big\":1.5E+10";
        client.put(index + "/_doc/1", source + "}").ok();
        client.post(index + "/_update/1", "{\"doc\":{\"n\":1}}").ok();
        assertThat(client.get(index + "/_source/1").text()).isEqualTo(source + ",\"n\":1}");
    }
}
