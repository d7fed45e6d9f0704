package dev.larch.server.api.documents;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.settings.Settings;
import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The limits on one document, with a replica on a node that has less room than the primary's. */
class HeavyDocumentTest {
    private static final String BACKTRACKED = "a".repeat(45) + "!";
    private static final String INDEX = """
            {'settings': {'number_of_replicas': 0, 'routing.allocation.include._name': 'node-0',
                'mapping.document_steps.limit': 1000000,
                'analysis': {'analyzer': {'slow': {'type': 'pattern', 'pattern': '(.*a){25}b'}}}},
             'mappings': {'properties': {
                'slow': {'type': 'text', 'analyzer': 'slow'}, 'words': {'type': 'text'}, 'query': {'type': 'percolator'}}}}""";

    private static TestCluster cluster;
    private static TestClient client;

    @BeforeAll
    static void start(@TempDir Path folder) {
        cluster = new TestCluster(folder, Settings.EMPTY);
        cluster.startNode(0, Settings.of(Map.of("indices.memory.document_limit", "4mb")));
        cluster.startNode(1, Settings.of(Map.of("indices.memory.document_limit", "1mb")));
        cluster.awaitNodes();
        client = cluster.client();
    }

    @AfterAll
    static void stop() {
        cluster.close();
    }

    @Test
    void aRefusedDocumentSparesItsEarlierVersionAndItsNeighboursOnEveryCopy() {
        client.put("/copies", INDEX).ok();
        client.put("/copies/_settings", "{'number_of_replicas': 1, 'routing.allocation.include._name': null}")
                .ok();
        cluster.awaitGreen();
        client.put("/copies/_doc/kept", "{'words': 'earlier'}").ok();

        TestClient.Response reply =
                client.post("/copies/_bulk?refresh=true", """
                {'index': {'_id': 'large'}}
                {'words': '%s'}
                {'index': {'_id': 'kept'}}
                {'words': '%s'}
                {'update': {'_id': 'kept'}}
                {'doc': {'slow': '%s'}}
                {'index': {'_id': 'kept'}}
                {'query': {'match': {'slow': {'query': '%<s', 'lenient': true}}}}
                {'index': {'_id': 'after'}}
                {'slow': 'fine'}
                """.formatted(words(20_000), words(50_000), BACKTRACKED));

        assertThat(reply.number("items.0.index.status")).isEqualTo(201);
        assertThat(reply.number("items.1.index.status")).isEqualTo(400);
        assertThat(reply.string("items.1.index.error.reason")).contains("indices.memory.document_limit");
        assertThat(reply.number("items.2.update.status")).isEqualTo(400);
        assertThat(reply.string("items.2.update.error.reason")).contains("index.mapping.document_steps.limit");
        assertThat(reply.string("items.3.index.error.reason")).contains("index.mapping.document_steps.limit");
        assertThat(reply.number("items.4.index.status")).isEqualTo(201);
        for (int node : cluster.runningNodes()) {
            String search = "/copies/_search?version=true&_source=false&preference=_only_local&q=";
            assertThat(cluster.client(node).get(search + "words:earlier").number("hits.hits.0._version"))
                    .isEqualTo(1);
            assertThat(cluster.client(node).get(search + "words:w19999").string("hits.hits.0._id"))
                    .isEqualTo("large");
            assertThat(cluster.client(node).get(search + "*:*").number("hits.total.value"))
                    .isEqualTo(3);
        }
    }

    @Test
    void aMigrationNamesTheDocumentThatItsNewAnalyzerCannotTake() {
        client.put("/migrated", INDEX).ok();
        client.put("/migrated/_doc/heavy?refresh=true", "{'words': '" + BACKTRACKED + "'}")
                .ok();

        TestClient.Response reply = client.post(
                "/migrated/_migrate?wait_for_completion=true",
                "{'properties': {'words': {'type': 'text', 'analyzer': 'slow'}}}");

        assertThat(reply.text()).contains("heavy", "steps to analyze");
        assertThat(client.get("/migrated/_count?q=words:a*").number("count")).isEqualTo(1);
        client.put("/migrated/_doc/next", "{'words': 'still writable'}").ok();
    }

    @Test
    void aDryRunTriesMoreThanItKeeps() {
        client.put("/tried", INDEX).ok();
        String item = "{'index': {}}\n{'words': '" + "w ".repeat(100_000) + "', 'code': '%s'}\n";
        client.post("/tried/_bulk", item.formatted("one") + item.formatted("1").repeat(25) + item.formatted("two"))
                .ok();

        TestClient.Response reply =
                client.post("/tried/_migrate?dry_run=true", "{'properties': {'code': {'type': 'long'}}}");

        assertThat(reply.text()).contains("\"one\"", "\"two\"");
    }

    private static String words(int count) {
        return IntStream.range(0, count).mapToObj("w%d"::formatted).collect(Collectors.joining(" "));
    }
}
