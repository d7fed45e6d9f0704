package dev.larch.server.api.documents;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.index.shard.Shard;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The shard's files are closed under it, as when a copy fails, while the routing still lists it. */
class FailingShardTest {
    private static Larch larch;
    private static TestClient client;

    @BeforeAll
    static void start() throws IOException {
        larch = Larch.builder().temporary().start();
        client = new TestClient(larch.uri());
        client.put("/broken/_doc/1?refresh=true", "{'n': 1}").ok();
        shardOf("broken", 0).close();
        client.put("/half", "{'settings': {'number_of_shards': 2}}").ok();
        shardOf("half", 1).close();
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    private static Shard shardOf(String index, int number) {
        ShardId id = ResolvedIndex.shardsOf(
                        larch.node().cluster().service().state().requireIndex(index))
                .get(number);
        return larch.node().cluster().localShards().copy(id).shard();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            GET    | /broken/_doc/1                   |
            GET    | /broken/_doc/1?realtime=false    |
            HEAD   | /broken/_doc/1                   |
            GET    | /broken/_source/1                |
            HEAD   | /broken/_source/1                |
            POST   | /broken/_update/1?timeout=10ms   | {"doc": {"n": 2}}
            GET    | /broken/_search                  |
            GET    | /broken/_count                   |
            GET    | /broken/_explain/1?q=n:1         |
            GET    | /broken/_termvectors/1           |
            POST   | /broken/_refresh                 |
            POST   | /broken/_delete_by_query?q=n:1&timeout=10ms |
            GET    | /_cat/count/half                 |
            POST   | /half/_search | {"query": {"terms": {"n": {"index": "broken", "id": "1", "path": "n"}}}}
            """)
    void itIsUnavailableAndNotAbsent(String method, String path, String body) {
        TestClient.Response response = client.send(method, path, body);
        assertThat(response.status()).as("%s", response).isEqualTo(503);
    }

    @Test
    void aWriteIsUnavailableToo() throws IOException {
        client.put("/unwritable/_doc/1", "{}").ok();
        ShardId id = shardOf("unwritable", 0).id();
        larch.node().cluster().localShards().copy(id).log().close();
        assertThat(client.delete("/unwritable/_doc/1?timeout=10ms").status()).isEqualTo(503);
        assertThat(client.post("/unwritable/_bulk?timeout=10ms", "{'delete': {'_id': '1'}}\n")
                        .number("items.0.delete.status"))
                .isEqualTo(503);
    }

    @Test
    void partsOfARequestCarryTheError() {
        assertThat(client.post("/broken/_mget", "{'ids': ['1']}").json().toString())
                .contains("no_shard_available")
                .doesNotContain("\"found\"");
        assertThat(client.post("/broken/_mtermvectors", "{'ids': ['1']}").text())
                .contains("no_shard_available")
                .doesNotContain("\"found\"");
        assertThat(client.post("/broken/_msearch", "{}\n{}\n").number("responses.0.status"))
                .isEqualTo(503);
        assertThat(client.withHeader("Larch-Dialect", "2.4")
                        .get("/half/_search/exists?q=n:1")
                        .status())
                .isEqualTo(503);
    }

    @Test
    void aRequestToEveryCopyCountsTheOneThatFailed() {
        TestClient.Response refresh = client.post("/half/_refresh");
        assertThat(refresh.number("_shards.successful")).isOne();
        assertThat(refresh.number("_shards.failed")).isOne();
        assertThat(refresh.number("_shards.failures.0.shard")).isOne();
    }

    @Test
    void aWriteThatCannotBeShownSaysSo() throws IOException {
        client.put("/unshown", "{'settings': {'refresh_interval': -1}}").ok();
        CompletableFuture<TestClient.Response> waiting =
                CompletableFuture.supplyAsync(() -> client.put("/unshown/_doc/1?refresh=wait_for", "{}"));
        Eventually.holds(() -> assertThat(client.get("/unshown/_stats").number("_all.total.refresh.listeners"))
                .isOne());
        shardOf("unshown", 0).close();
        TestClient.Response response = waiting.join();
        assertThat(response.status()).isEqualTo(201);
        assertThat(response.number("_shards.successful")).isZero();
        assertThat(response.number("_shards.failed")).isOne();
        assertThat(response.string("_shards.failures.0._index")).isEqualTo("unshown");
        assertThat(response.header("Warning")).contains("could not refresh");
    }
}
