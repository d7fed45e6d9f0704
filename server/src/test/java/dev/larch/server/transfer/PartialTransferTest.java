package dev.larch.server.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.larch.node.jobs.feed.ScrollAudit;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A remote reindex, an export and an import either move everything or say that they have not. */
@Tag("slow")
class PartialTransferTest {
    private static final AtomicLong ADDED_MILLIS = new AtomicLong();

    private static Larch larch;
    private static TestClient client;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        InstantSource time = () -> Instant.now().plusMillis(ADDED_MILLIS.get());
        larch = Larch.builder()
                .temporary()
                .clock(time.withZone(ZoneOffset.UTC))
                .setting("reindex.remote.whitelist", "127.0.0.1:*")
                .start();
        client = new TestClient(larch.uri());
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    private static TestClient.Response reindex(String host, String from, String parameters) {
        return client.post(
                "/_reindex?" + parameters,
                "{'source': {'remote': {'host': '" + host + "'}, 'index': '" + from
                        + "', 'size': 2}, 'dest': {'index': 'copy'}}");
    }

    private CommandRun export(Object url, String index) {
        return CommandRun.of(new ExportCommand(), folder.resolve("out"), "--url", url, "--index", index);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            7.10.2 | LACKS_A_SHARD        | 0 | 3 of its 4 shards
            2.4.6  | LACKS_A_SHARD        | 2 | 3 of its 4 shards
            7.10.2 | TIMES_OUT            | 1 | timed out
            6.8.23 | TERMINATES_EARLY     | 0 | terminated early
            7.10.2 | LOSES_A_PAGE         | 1 | 4 of 6 documents
            1.7.6  | LOSES_A_PAGE         | 2 | 4 of 6 documents
            7.10.2 | REPEATS_A_PAGE       | 1 | repeated
            2.4.6  | REPEATS_A_KEY        | 1 | [old][item][3]
            2.4.6  | HAS_NO_SOURCE        | 1 | [old][item][3]
            """)
    void aSourceThatIsNotWholeIsAnError(String version, MockSource.Fault fault, int request, String reason)
            throws IOException {
        try (MockSource source = new MockSource(version, fault, request)) {
            TestClient.Response response = reindex(source.url(), "old", "");
            assertThat(response.status()).as("%s", response).isGreaterThanOrEqualTo(400);
            assertThat(response.string("error.reason")).contains(reason);
        }
        try (MockSource source = new MockSource(version, fault, request)) {
            CommandRun run = export(source.url(), "old");
            assertThat(run.status()).isOne();
            assertThat(run.err()).contains(reason);
            assertThat(folder).isEmptyDirectory();
        }
    }

    @ParameterizedTest
    @CsvSource({"7.10.2", "1.7.6"})
    void aPageIsNotAskedForAgainAfterItsConnectionDrops(String version) throws IOException {
        try (MockSource source = new MockSource(version, MockSource.Fault.DROPS_THE_CONNECTION, 1)) {
            assertThat(reindex(source.url(), "old", "").string("error.reason")).contains("not whole");
            assertThat(source.requests()).isEqualTo(2);
        }
        try (MockSource source = new MockSource(version, MockSource.Fault.DROPS_THE_CONNECTION, 1)) {
            assertThat(export(source.url(), "old").status()).isOne();
            assertThat(source.requests()).isEqualTo(2);
        }
    }

    @ParameterizedTest
    @CsvSource({"7.10.2, 0", "2.4.6, 1", "1.7.6, 2"})
    void aSourceThatIsBrieflyUnavailableIsReadWhole(String version, int request) throws IOException {
        try (MockSource source = new MockSource(version, MockSource.Fault.UNAVAILABLE, request)) {
            TestClient.Response response = reindex(source.url(), "old", "").ok();
            assertThat(response.number("created") + response.number("updated")).isEqualTo(MockSource.DOCUMENTS);
            assertThat(response.number("retries.search")).isOne();
        }
        try (MockSource source = new MockSource(version, MockSource.Fault.UNAVAILABLE, request)) {
            assertThat(export(source.url(), "old").status()).isZero();
            assertThat(Files.readAllLines(folder.resolve("out"))).hasSize(MockSource.DOCUMENTS);
        }
    }

    @Test
    void aJobInTheBackgroundStoresTheError() throws IOException {
        try (MockSource source = new MockSource("7.10.2", MockSource.Fault.LACKS_A_SHARD, 0)) {
            String task =
                    reindex(source.url(), "old", "wait_for_completion=false").string("task");
            assertThat(client.get("/_tasks/" + task + "?wait_for_completion=true")
                            .string("error.reason"))
                    .contains("3 of its 4 shards");
        }
    }

    @Test
    void documentsThatExpireDuringAScrollAreNoLostPage() {
        client.put("/brief", "{'settings': {'number_of_shards': 2}, 'mappings': {'_ttl': {'enabled': true}}}")
                .ok();
        for (int id = 0; id < 8; id++) {
            client.put("/brief/_doc/" + id + "?refresh=true&ttl=1h", "{}").ok();
        }
        ScrollAudit audit = new ScrollAudit(false);
        TestClient.Response first = client.get("/brief/_search?scroll=1d&size=3&sort=_doc");
        assertThat(audit.accept(first.json())).hasSize(3);
        ADDED_MILLIS.addAndGet(Duration.ofHours(2).toMillis());
        TestClient.Response last =
                client.post("/_search/scroll", "{'scroll_id': '" + first.string("_scroll_id") + "'}");
        assertThat(last.number("expired")).isEqualTo(5);
        assertThat(audit.accept(last.json())).isEmpty();
    }

    @Test
    void anExportSaysWhatItsFileCannotHold() {
        TestClient old = client.withHeader("Larch-Dialect", "2.4");
        old.put("/forum", "{'mappings': {'topic': {}, 'reply': {'_parent': {'type': 'topic'}}}}")
                .ok();
        old.put("/forum/topic/1?refresh=true", "{}").ok();
        old.put("/forum/reply/1?parent=1&refresh=true", "{}").ok();
        assertThat(export(larch.uri(), "forum").err()).contains("[reply, topic]", "[_parent]", "Exported 2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            _id | 503 | {}                                        | 0 | 2 |
            key | 503 | {}                                        | 1 | 1 | line 1 to line 2
            _id | 200 | {'items': [{'index': {'status': 201}}]}   | 1 | 1 | 1 of 2 documents
            """)
    void anImportRepeatsOnlyWhatCannotBeLoadedTwice(
            String key, int status, String reply, int exit, int bulks, String reason) throws IOException {
        Path file = Files.writeString(folder.resolve("in"), "{\"%s\": \"a\"}\n{\"%s\": \"b\"}\n".formatted(key, key));
        AtomicInteger received = new AtomicInteger();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                exchange.getRequestBody().readAllBytes();
                boolean first = exchange.getRequestURI().getPath().endsWith("_bulk") && received.getAndIncrement() == 0;
                String loaded = "{'items': [{'index': {'status': 201}}, {'index': {'status': 201}}]}";
                MockSource.answer(exchange, first ? status : 200, first ? reply : loaded);
            }
        });
        server.start();
        try {
            String url = "http://127.0.0.1:" + server.getAddress().getPort();
            CommandRun run = CommandRun.of(new ImportCommand(), file, "--url", url, "--index", "any");
            assertThat(run.status()).as(run.err()).isEqualTo(exit);
            assertThat(run.err()).contains(Objects.requireNonNullElse(reason, ""));
            assertThat(received).hasValue(bulks);
        } finally {
            server.stop(0);
        }
    }
}
