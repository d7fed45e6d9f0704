package dev.larch.server.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.io.IOException;
import java.net.Socket;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The limits of docs/limits.md that concern searches and connections. Those of bodies are in HttpProtocolTest. */
class LimitsTest {
    private static final String PASSPHRASE = "hush-hush";

    private static Larch larch;
    private static TestClient client;

    @BeforeAll
    static void start() {
        larch = Larch.builder()
                .temporary()
                .setting("search.max_buckets", 5)
                .setting("indices.query.bool.max_clause_count", 10)
                .setting("xpack.security.http.ssl.key_passphrase", PASSPHRASE)
                .start();
        client = new TestClient(larch.uri());
        String bulk = IntStream.range(0, 20)
                .mapToObj(number -> "{'index': {}}\n{'n': %d, 'word': 'w%d'}\n".formatted(number, number))
                .collect(Collectors.joining());
        client.post("/small/_bulk?refresh=true", bulk).ok();
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    static Stream<Arguments> refusals() {
        String clauses = IntStream.range(0, 11)
                .mapToObj("{'term': {'word': 'w%d'}}"::formatted)
                .collect(Collectors.joining(","));
        return Stream.of(
                Arguments.of(
                        "nested at most",
                        400,
                        "{'query': " + "{'bool': {'must': ".repeat(110) + "{'match_all': {}}" + "}}".repeat(110) + "}"),
                Arguments.of("clause", 400, "{'query': {'bool': {'should': [" + clauses + "]}}}"),
                Arguments.of("max_regex_length", 400, "{'query': {'regexp': {'word': '" + "a".repeat(1001) + "'}}}"),
                Arguments.of("etermini", 400, "{'query': {'regexp': {'word': '[ab]*a[ab]{40}'}}}"),
                Arguments.of("max_result_window", 400, "{'from': 10000, 'size': 1}"),
                Arguments.of("max_buckets", 503, "{'aggs': {'all': {'histogram': {'field': 'n', 'interval': 1}}}}"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void refusals(String named, int status, String search) {
        TestClient.Response response = client.post("/small/_search", search);
        assertThat(response.status()).as("%s", response).isEqualTo(status);
        assertThat(response.text()).containsIgnoringCase(named);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/_nodes", "/_cluster/settings?include_defaults=true", "/_cluster/state"})
    void noApiShowsASecretSetting(String path) {
        assertThat(client.get(path).ok().text()).doesNotContain(PASSPHRASE);
    }

    @Test
    void aConnectionBeyondTheLimitIsClosed() throws IOException {
        try (Larch narrow = Larch.builder()
                        .temporary()
                        .setting("http.max_connections", 1)
                        .start();
                Socket first = new Socket(narrow.uri().getHost(), narrow.uri().getPort())) {
            Eventually.holds(
                    () -> assertThat(narrow.node().httpConnections().open()).isOne());
            try (Socket second = new Socket(narrow.uri().getHost(), narrow.uri().getPort())) {
                second.setSoTimeout(60_000);
                assertThat(second.getInputStream().read()).isNegative();
            }
        }
    }
}
