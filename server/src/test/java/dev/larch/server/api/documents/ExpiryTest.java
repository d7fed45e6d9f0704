package dev.larch.server.api.documents;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.Json;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Expiry to the millisecond, on a clock that the test moves. */
class ExpiryTest {
    private static final String MAPPINGS = """
            {"settings": {"refresh_interval": -1, "number_of_replicas": 0}, "mappings": {"_ttl": {"enabled": true}, "properties": {
              "tag": {"type": "keyword"}, "parts": {"type": "nested"},
              "link": {"type": "join", "relations": {"owner": "item"}}}}}""";

    private final AtomicLong now = new AtomicLong(1_700_000_000_000L);

    @TempDir
    Path folder;

    private Larch larch;
    private TestClient client;

    @BeforeEach
    void createIndex() {
        start("-1");
        client.put("/offers", MAPPINGS).ok();
    }

    private void start(String sweepInterval) {
        InstantSource source = () -> Instant.ofEpochMilli(now.get());
        larch = Larch.builder()
                .port(0)
                .data(folder)
                .clock(source.withZone(ZoneOffset.UTC))
                .setting("indices.ttl.interval", sweepInterval)
                .setting("path.repo", folder.resolve("repo").toString())
                .start();
        client = new TestClient(larch.uri());
    }

    @AfterEach
    void stop() {
        larch.close();
    }

    private long count(String index, String query) {
        return client.post("/" + index + "/_count", "{\"query\":" + query + "}")
                .ok()
                .number("count");
    }

    private List<Long> everyViewOfTheItem() {
        String aggregations = """
                {"size": 0, "query": {"term": {"tag": "item"}}, "aggs": {
                  "all": {"global": {}, "aggs": {"item": {"filter": {"term": {"tag": "item"}}}}},
                  "parts": {"nested": {"path": "parts"}}}}""";
        TestClient.Response search =
                client.post("/offers/_search?request_cache=true", aggregations).ok();
        TestClient.Response terms =
                client.post("/offers/_search", "{\"size\":0,\"aggs\":{\"tags\":{\"terms\":{\"field\":\"tag\"}}}}");
        return List.of(
                client.get("/offers/_doc/2?routing=1").status() == 200 ? 1L : 0L,
                client.get("/offers/_doc/2?routing=1&realtime=false").status() == 200 ? 1L : 0L,
                client.get("/offers/_termvectors/2?routing=1&fields=tag").bool("found") ? 1L : 0L,
                count("offers", "{\"match_all\":{}}") - 1,
                count("offers", "{\"has_child\":{\"type\":\"item\",\"query\":{\"match_all\":{}}}}"),
                count("offers", "{\"nested\":{\"path\":\"parts\",\"query\":{\"match_all\":{}}}}"),
                search.number("hits.total.value"),
                search.number("aggregations.all.item.doc_count"),
                search.number("aggregations.parts.doc_count"),
                (long) terms.at("aggregations.tags.buckets").asList().size());
    }

    @Test
    void aDocumentIsGoneEverywhereFromItsMillisecondWithoutARefresh() {
        client.put("/offers/_doc/1", "{\"link\":\"owner\"}").ok();
        String item = "{\"tag\":\"item\",\"parts\":[{\"n\":1}],\"link\":{\"name\":\"item\",\"parent\":\"1\"}}";
        assertThat(client.put("/offers/_doc/2?routing=1&ttl=1s&refresh", item)
                        .ok()
                        .header("Warning"))
                .contains("[ttl]");
        now.addAndGet(999);
        assertThat(everyViewOfTheItem()).containsOnly(1L);
        now.addAndGet(1);
        assertThat(everyViewOfTheItem()).containsOnly(0L);
        assertThat(client.post("/offers/_update_by_query", "{}").ok().number("updated"))
                .isEqualTo(1);
        assertThat(client.put("/offers/_create/2?routing=1&refresh", item).number("_version"))
                .isEqualTo(1);
        assertThat(everyViewOfTheItem()).containsOnly(1L);
    }

    @Test
    void anOpenScrollHidesWhatExpiresMeanwhile() {
        client.put("/offers/_doc/1", "{}").ok();
        client.put("/offers/_doc/2?ttl=1s&refresh", "{}").ok();
        String scroll = client.post("/offers/_search?scroll=1m&size=1&sort=_seq_no")
                .ok()
                .string("_scroll_id");
        now.addAndGet(1000);
        assertThat(client.post("/_search/scroll", "{\"scroll_id\":\"" + scroll + "\"}")
                        .ok()
                        .at("hits.hits")
                        .asList())
                .isEmpty();
    }

    private Json ttlAfterUpdate(String parameters, String body) {
        now.addAndGet(100);
        client.post("/offers/_update/1" + parameters, body).ok();
        return client.get("/offers/_doc/1").ok().json().get("_ttl");
    }

    @Test
    void anUpdateKeepsTheExpiryUnlessItGivesOne() {
        client.put("/offers/_doc/1?ttl=1000", "{\"n\":1}").ok();
        assertThat(ttlAfterUpdate("", "{\"doc\":{\"n\":2}}")).isEqualTo(Json.of(900));
        assertThat(ttlAfterUpdate("", "{\"script\":\"ctx._source.n++\"}")).isEqualTo(Json.of(800));
        assertThat(ttlAfterUpdate("?ttl=5s", "{\"doc\":{\"n\":3}}")).isEqualTo(Json.of(5000));
        assertThat(ttlAfterUpdate("", "{\"script\":\"ctx._ttl += 100\"}")).isEqualTo(Json.of(5000));
        assertThat(ttlAfterUpdate("", "{\"script\":\"ctx._ttl = \\\"1m\\\"\"}")).isEqualTo(Json.of(60_000));
        assertThat(ttlAfterUpdate("", "{\"script\":\"ctx._ttl = null\"}")).isNull();
    }

    @Test
    void copiesKeepTheExactInstant() {
        client.put("/offers/_doc/1?ttl=1s&refresh", "{\"n\":1}").ok();
        now.addAndGet(400);
        client.post("/_reindex?refresh", "{\"source\":{\"index\":\"offers\"},\"dest\":{\"index\":\"reindexed\"}}")
                .ok();
        client.post("/offers/_update_by_query", "{\"script\":\"ctx._source.n++\"}")
                .ok();
        client.post("/offers/_migrate", "{\"rename\":{\"n\":\"m\"}}").ok();
        client.put("/_snapshot/backups", "{\"type\":\"fs\",\"settings\":{\"location\":\"backups\"}}")
                .ok();
        client.put("/_snapshot/backups/one?wait_for_completion", "{\"indices\":\"offers\"}")
                .ok();
        String renamed = "{\"rename_pattern\":\"offers\",\"rename_replacement\":\"restored\"}";
        client.post("/_snapshot/backups/one/_restore?wait_for_completion", renamed)
                .ok();
        for (String index : List.of("offers", "reindexed", "restored")) {
            assertThat(client.get("/" + index + "/_doc/1").number("_ttl"))
                    .as(index)
                    .isEqualTo(600);
        }
    }

    @Test
    void theSweepReclaimsWhatHasExpiredAndNothingElse() {
        client.post(
                        "/offers/_bulk?refresh",
                        "{\"index\":{\"_ttl\":10}}\n{\"parts\":[{}]}\n".repeat(100) + "{\"index\":{\"_ttl\":11}}\n{}\n")
                .ok();
        now.addAndGet(10);
        larch.close();
        start("10ms");
        Eventually.holds(() -> assertThat(larch.node().cluster().localShards().copies())
                .singleElement()
                .returns(1L, copy -> copy.shard().stats().documents()));
        assertThat(count("offers", "{\"match_all\":{}}")).isEqualTo(1);
    }
}
