package dev.larch.server.api.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Analysis that stores nothing is bounded like that of a document, and ends with its request. */
class BoundedAnalysisTest {
    private static final String BACKTRACKED = "a".repeat(45) + "!";
    private static final String TASKS = "/_tasks?actions=indices:admin/analyze&group_by=none";
    private static final String ENDLESS = "{\"analyzer\": \"slow\", \"text\": \"" + BACKTRACKED + "\"}";
    private static final String INDEX = """
            {'settings': {'mapping.document_steps.limit': %d, 'analysis': {
                'tokenizer': {'endings': {'type': 'path_hierarchy', 'reverse': true}},
                'analyzer': {'slow': {'type': 'pattern', 'pattern': '(.*a){25}b'}, 'paths': {'tokenizer': 'endings'}}}},
             'mappings': {'properties': {'slow': {'type': 'text', 'analyzer': 'slow'},
                'paths': {'type': 'text', 'analyzer': 'paths'}, 'query': {'type': 'percolator'},
                'copied': {'type': 'text', 'analyzer': 'slow', 'ignore_above': 10}}}}""";

    private static Larch larch;
    private static TestClient client;

    @BeforeAll
    static void start() {
        larch = Larch.builder().temporary().start();
        client = new TestClient(larch.uri());
        client.put("/bounded", INDEX.formatted(1_000_000)).ok();
        client.put("/endless", INDEX.formatted(1L << 60)).ok();
        client.put("/bounded/_doc/1", "{'query': {'match': {'slow': 'x'}}}").ok();
        client.put("/bounded/_doc/2?refresh=true", "{'copied': ['x', '" + BACKTRACKED + "']}")
                .ok();
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            _analyze     | {'analyzer': 'slow', 'text': 'SLOW'}
            _analyze     | {'char_filter': [{'type': 'pattern_replace', 'pattern': '(.*a){25}b'}], 'text': 'SLOW', 'explain': true}
            _analyze     | {'analyzer': 'paths', 'text': 'PATH'}
            _search      | {'query': {'match': {'slow': 'SLOW'}}}
            _search      | {'query': {'more_like_this': {'fields': ['paths'], 'like': 'PATH'}}}
            _search      | {'suggest': {'s': {'text': 'PATH', 'term': {'field': 'paths'}}}}
            _search      | {'query': {'match': {'copied': 'x'}}, 'highlight': {'fields': {'copied': {'type': 'plain'}}}}
            _search      | {'query': {'percolate': {'field': 'query', 'document': {'slow': 'SLOW'}}}}
            _termvectors | {'doc': {'paths': 'PATH'}}
            """)
    void tooMuchAnalysisIsABadRequest(String endpoint, String body) {
        TestClient.Response reply = client.post(
                "/bounded/" + endpoint, body.replace("SLOW", BACKTRACKED).replace("PATH", "/a".repeat(100_000)));

        assertThat(reply.status()).as("%s", reply).isEqualTo(400);
        assertThat(reply.text()).containsAnyOf("steps to analyze", "of heap");
    }

    @Test
    void termVectorsThatWouldFillTheHeapAreRefused() {
        int tokens = (int) (Runtime.getRuntime().maxMemory() / 2000);
        String body = "{'doc': {'plain': '" + "w ".repeat(tokens) + "'}}";

        assertThat(client.post("/bounded/_termvectors", body).string("error.reason"))
                .contains("quarter of the heap");
        assertThat(client.post("/bounded/_termvectors?positions=false&offsets=false&payloads=false", body)
                        .number("term_vectors.plain.terms.w.term_freq"))
                .isEqualTo(tokens);
    }

    @Test
    void anImmenseTermInTermVectorsIsABadRequest() {
        TestClient.Response reply =
                client.post("/bounded/_termvectors", "{'doc': {'paths': '" + "a".repeat(40_000) + "'}}");

        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.string("error.reason")).contains("immense term");
    }

    @Test
    void theTaskApiCancelsAnalyze() {
        CompletableFuture<TestClient.Response> reply = CompletableFuture.supplyAsync(
                () -> client.post("/endless/_analyze", ENDLESS), Thread::startVirtualThread);
        awaitTasks(1);

        client.post("/_tasks/_cancel?actions=indices:admin/analyze").ok();

        assertThat(reply.join().string("error.type")).isEqualTo("task_cancelled_exception");
        awaitTasks(0);
    }

    @Test
    void analyzeEndsWhenItsClientGoesAway() throws IOException {
        try (Socket socket = new Socket(larch.uri().getHost(), larch.uri().getPort())) {
            String request =
                    "POST /endless/_analyze HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: "
                            + ENDLESS.length() + "\r\n\r\n" + ENDLESS;
            socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
            awaitTasks(1);
            socket.setSoLinger(true, 0);
        }
        awaitTasks(0);
    }

    private static void awaitTasks(int count) {
        Eventually.holds(
                () -> assertThat(client.get(TASKS).at("tasks").asList()).hasSize(count));
    }
}
