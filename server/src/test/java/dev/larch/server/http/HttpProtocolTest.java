package dev.larch.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.json.ContentFormat;
import dev.larch.common.json.JsonObject;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class HttpProtocolTest {
    private static Larch larch;
    private static TestClient client;

    @BeforeAll
    static void start() {
        larch = Larch.builder()
                .temporary()
                .setting("http.max_content_length", "64kb")
                .start();
        client = new TestClient(larch.uri());
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    @Test
    void officialClientsFindTheirHeader() {
        assertThat(client.get("/").header("X-Elastic-Product")).isEqualTo("Elasticsearch");
        assertThat(client.get("/nothing/_doc/1").header("X-Elastic-Product")).isEqualTo("Elasticsearch");
    }

    @Test
    void theOpaqueIdComesBack() {
        assertThat(client.withHeader("X-Opaque-Id", "job 7").get("/").header("X-Opaque-Id"))
                .isEqualTo("job 7");
    }

    @Test
    void prettyKeepsEveryDigitOfASource() {
        client.send("PUT", "/digits/_doc/1", "{\"price\":1.10,\"big\":0.12345678901234567890123,\"none\":[]}")
                .ok();
        assertThat(client.get("/digits/_source/1?pretty").text())
                .isEqualTo("{\n  \"price\" : 1.10,\n  \"big\" : 0.12345678901234567890123,\n  \"none\" : [ ]\n}\n");
    }

    @Test
    void gzipWorksBothWays() throws IOException {
        String source = "{\"text\":\"" + "larch ".repeat(200) + "\"}";
        client.withHeader("Content-Encoding", "gzip")
                .sendBytes("PUT", "/zipped/_doc/1", gzip(source))
                .ok();
        TestClient.Response response =
                client.withHeader("Accept-Encoding", "gzip").get("/zipped/_source/1");
        assertThat(response.header("Content-Encoding")).isEqualTo("gzip");
        assertThat(new GZIPInputStream(new ByteArrayInputStream(response.bytes())))
                .hasContent(source);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void deflateMayLackItsWrapper(boolean raw) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, raw);
                OutputStream out = new DeflaterOutputStream(bytes, deflater)) {
            out.write(("{\"raw\":" + raw + "}").getBytes(StandardCharsets.UTF_8));
        }
        client.withHeader("Content-Encoding", "deflate")
                .sendBytes("PUT", "/deflated/_doc/1", bytes.toByteArray())
                .ok();
        assertThat(client.get("/deflated/_source/1").bool("raw")).isEqualTo(raw);
    }

    @Test
    void linesMayEndWithALineFeedAlone() throws IOException {
        try (RawConnection connection = new RawConnection(larch.uri())) {
            connection.sendWithBareLineFeeds(
                    "PUT /bare/_doc/1 HTTP/1.1\nContent-Type: application/json\nContent-Length: 2\n\n{}");
            assertThat(connection.reply()).contains("201 Created");
        }
    }

    @Test
    void aClientThatHalfClosesGetsItsReplies() throws IOException {
        try (RawConnection connection = new RawConnection(larch.uri())) {
            connection
                    .send("GET /_cluster/health?wait_for_nodes=2&timeout=300ms HTTP/1.1\n\nGET /_search HTTP/1.1\n\n")
                    .halfClose();
            assertThat(connection.reply()).startsWith("HTTP/1.1 408");
            assertThat(connection.reply()).startsWith("HTTP/1.1 200").contains("\"hits\"");
            assertThat(connection.isClosedByServer()).isTrue();
        }
        try (RawConnection connection = new RawConnection(larch.uri())) {
            connection
                    .send("GET /_cluster/health?wait_for_nodes=2&timeout=300ms HTTP/1.1\n\n")
                    .halfClose();
            assertThat(connection.reply()).startsWith("HTTP/1.1 408");
            assertThat(connection.isClosedByServer()).isTrue();
        }
    }

    @Test
    void anUploadTakesRoomAsItArrivesAndIsDroppedIfCutShort() throws IOException {
        MemoryBreaker inFlight = larch.node().breakers().inFlight();
        try (RawConnection connection = new RawConnection(larch.uri())) {
            connection.send("PUT /cut/_doc/1 HTTP/1.1\nContent-Type: application/json\nContent-Length: 60000\n\n{}"
                    + " ".repeat(98));
            Eventually.holds(() -> assertThat(inFlight.used()).isBetween(100L, 400L));
            assertThat(connection.halfClose().isClosedByServer()).isTrue();
        }
        assertThat(inFlight.used()).isZero();
        assertThat(client.get("/cut").status()).isEqualTo(404);
    }

    @Test
    void theSizeLimitAlsoHoldsAfterDecompression() throws IOException {
        String source = "{\"text\":\"" + "a".repeat(100_000) + "\"}";
        assertThat(client.send("PUT", "/large/_doc/1", source).status()).isEqualTo(413);
        TestClient zipping = client.withHeader("Content-Encoding", "gzip");
        assertThat(zipping.sendBytes("PUT", "/large/_doc/1", gzip(source)).status())
                .isEqualTo(413);
        assertThat(zipping.send("PUT", "/large/_doc/1", "{}").string("error.reason"))
                .contains("not valid gzip");
        assertThat(larch.node().breakers().inFlight().used()).isZero();
    }

    @Test
    void bodiesAndRepliesMayBeYamlOrCbor() {
        client.withHeader("Content-Type", "application/yaml")
                .send("PUT", "/formats/_doc/1", "tree: larch\n")
                .ok();
        byte[] cbor = client.withHeader("Accept", "application/cbor")
                .get("/formats/_source/1")
                .bytes();
        assertThat(ContentFormat.CBOR.parse(cbor)).isEqualTo(JsonObject.of("tree", "larch"));
    }

    @Test
    void aFormIsNotTakenForJson() {
        TestClient form = client.withHeader("Content-Type", "application/x-www-form-urlencoded");
        assertThat(form.post("/_search", "{}").status()).isEqualTo(406);
    }

    @Test
    void aWrongMethodNamesTheRightOnes() {
        TestClient.Response response = client.post("/_cluster/health");
        assertThat(response.status()).isIn(400, 405);
        assertThat(client.post("/").header("Allow")).contains("GET");
        assertThat(client.get("/a/b/c/d/e/f").string("error")).startsWith("no handler found");
    }

    @Test
    void deeplyNestedJsonIsRefused() {
        TestClient.Response response = client.post("/_search", "{'query':".repeat(5000) + "{}" + "}".repeat(5000));
        assertThat(response.status()).isEqualTo(400);
        assertThat(response.text()).contains("nesting depth");
    }

    @Test
    void pipelinedRequestsAreAnsweredInOrder() throws IOException {
        try (RawConnection connection = new RawConnection(larch.uri())) {
            connection.send("""
                    PUT /piped/_doc/1 HTTP/1.1
                    Content-Type: application/json
                    Content-Length: 2

                    {}HEAD / HTTP/1.1

                    GET /piped/_doc/1 HTTP/1.1
                    Connection: close

                    """);
            assertThat(connection.reply()).contains("201 Created");
            assertThat(connection.head()).contains("200 OK");
            assertThat(connection.reply()).contains("\"found\":true");
            assertThat(connection.isClosedByServer()).isTrue();
        }
    }

    @Test
    void aClientThatAsksFirstIsToldWhetherToSend() throws IOException {
        String head = "PUT /asked/_doc/1 HTTP/1.1\nContent-Type: application/json\nExpect: 100-continue\n";
        try (RawConnection connection = new RawConnection(larch.uri())) {
            assertThat(connection.send(head + "Content-Length: 2\n\n").head()).contains("100 Continue");
            assertThat(connection.send("{}").reply()).contains("201 Created");
            assertThat(connection.send(head + "Content-Length: 9000000\n\n").reply())
                    .contains("413");
        }
    }

    @ParameterizedTest
    @MethodSource
    void malformedRequestsGetA400(String request) throws IOException {
        try (RawConnection connection = new RawConnection(larch.uri())) {
            assertThat(connection.send(request).reply()).startsWith("HTTP/1.1 400");
        }
    }

    static Stream<String> malformedRequestsGetA400() {
        return Stream.of(
                "GET /%zz HTTP/1.1\n\n",
                "GET /%ff HTTP/1.1\n\n",
                "GET /?q=" + "a".repeat(17_000) + " HTTP/1.1\n\n",
                "GET / HTTP/1.1\nX: " + "a".repeat(17_000) + "\n\n",
                "POST /_search HTTP/1.1\nContent-Length: x\n\n",
                "not http at all\n\n");
    }

    @Test
    void idleAndSlowConnectionsAreClosed() throws IOException {
        Larch.Builder builder = Larch.builder().temporary();
        try (Larch strict = builder.setting("http.idle_timeout", "1s")
                        .setting("http.read_timeout", "1s")
                        .start();
                RawConnection idle = new RawConnection(strict.uri());
                RawConnection slow = new RawConnection(strict.uri())) {
            slow.send("PUT /slow/_doc/1 HTTP/1.1\nContent-Length: 1000\n\n{");
            assertThat(idle.isClosedByServer()).isTrue();
            assertThat(slow.isClosedByServer()).isTrue();
            Eventually.holds(
                    () -> assertThat(strict.node().breakers().inFlight().used()).isZero());
        }
    }

    @Test
    void pagesOfOtherOriginsAreRefused() throws IOException {
        assertThat(client.withHeader("Origin", "http://pages.example")
                        .put("/crossed")
                        .status())
                .isEqualTo(403);
        assertThat(client.get("/crossed").status()).isEqualTo(404);
        client.withHeader("Origin", larch.uri().toString()).get("/").ok();
        try (RawConnection browser = new RawConnection(larch.uri())) {
            String request = "GET / HTTP/1.1\nUser-Agent: Mozilla/5.0\nHost: %s\n\n";
            assertThat(browser.send(request.formatted("pages.example:9200")).reply())
                    .contains("403");
            assertThat(browser.send(request.formatted("localhost:9200")).reply())
                    .contains("200 OK");
        }
    }

    @Test
    void corsLetsTheNamedOriginsIn() {
        Larch.Builder builder = Larch.builder().temporary().setting("http.cors.enabled", true);
        try (Larch open = builder.setting("http.cors.allow-origin", "/https://\\w+\\.example/")
                .start()) {
            TestClient page = new TestClient(open.uri()).withHeader("Origin", "https://app.example");
            TestClient.Response preflight =
                    page.withHeader("Access-Control-Request-Method", "PUT").send("OPTIONS", "/index", null);
            assertThat(preflight.header("Access-Control-Allow-Methods")).contains("PUT");
            assertThat(page.get("/").header("Access-Control-Allow-Origin")).isEqualTo("https://app.example");
            assertThat(page.withHeader("Origin", "https://app.example.test")
                            .get("/")
                            .status())
                    .isEqualTo(403);
        }
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
        return bytes.toByteArray();
    }
}
