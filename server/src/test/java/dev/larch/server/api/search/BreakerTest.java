package dev.larch.server.api.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.JsonObject;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a request builds is counted, refused past the limit, and released either way. */
class BreakerTest {
    private static final int DOCUMENTS = 2000;
    private static final String REQUEST_LIMIT = "indices.breaker.request.limit";
    private static final String TOTAL_LIMIT = "indices.breaker.total.limit";
    private static final String BODY_LIMIT = "network.breaker.inflight_requests.limit";

    private static Larch larch;
    private static TestClient client;

    @BeforeAll
    static void start() {
        larch = Larch.builder()
                .temporary()
                .setting("indices.breaker.total.use_real_memory", true)
                .start();
        client = new TestClient(larch.uri());
        client.put(
                        "/docs",
                        "{'settings':{'number_of_shards':2},'mappings':{'properties':{'text':{'type':'keyword','index':false,'doc_values':false}}}}")
                .ok();
        String documents = IntStream.range(0, DOCUMENTS)
                .mapToObj(id -> "{'index':{'_id':%d}}\n{'n':%d,'text':'%s'}\n".formatted(id, id, "x".repeat(2000)))
                .collect(Collectors.joining());
        client.post("/docs/_bulk?refresh=true", documents).ok();
    }

    @AfterEach
    void everythingIsReleased() {
        List.of(REQUEST_LIMIT, TOTAL_LIMIT, BODY_LIMIT).forEach(key -> set(key, null));
        Eventually.holds(
                () -> assertThat(larch.node().breakers().request().used()).isZero());
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    private static void set(String key, String value) {
        String json = value == null ? "null" : "'" + value + "'";
        client.put("/_cluster/settings", "{'transient':{'" + key + "':" + json + "}}")
                .ok();
    }

    private static void assertRefused(TestClient.Response reply) {
        assertThat(reply.status()).isEqualTo(429);
        assertThat(reply.string("error.root_cause.0.type")).isEqualTo("circuit_breaking_exception");
    }

    private static String forEach(int buckets, String aggregation) {
        return "{'size':0,'aggs':{'a':{'terms':{'field':'n','size':" + buckets + "},'aggs':{'b':" + aggregation
                + "}}}}";
    }

    private static String scripted(String map, String combine) {
        return "{'size':0,'aggs':{'a':{'scripted_metric':{'init_script':'state.all = []','map_script':'" + map
                + "','combine_script':'" + combine + "','reduce_script':'0'}}}}";
    }

    static Stream<String> aSearchPastTheLimitIsRefused() {
        String percents = IntStream.range(0, 100).mapToObj(String::valueOf).collect(Collectors.joining(","));
        return Stream.of(
                "{'size':2000}",
                forEach(2000, "{'top_hits':{'size':1}}"),
                forEach(2000, "{'percentiles':{'field':'n','percents':[" + percents + "]}}"),
                forEach(200, "{'percentiles':{'field':'n','hdr':{}}}"),
                scripted("state.all.add(new long[1000])", "0"),
                scripted("state.seen = true", "def a = []; for (int i = 0; i < 17; i++) { a = [a, a] } return a"));
    }

    @ParameterizedTest
    @MethodSource
    void aSearchPastTheLimitIsRefused(String body) {
        set(REQUEST_LIMIT, "3mb");
        assertRefused(client.post("/docs/_search?request_cache=false", body));
        client.post("/docs/_search", forEach(10, "{'top_hits':{'size':1}}")).ok();
        set(REQUEST_LIMIT, null);
        client.post("/docs/_search?request_cache=false", body).ok();
    }

    @Test
    void reshapingAReplyCounts() {
        String body = forEach(2000, "{'percentiles':{'field':'n'}}");
        set(REQUEST_LIMIT, "3mb");
        client.post("/docs/_search", body).ok();
        assertRefused(client.post("/docs/_search?filter_path=aggregations", body));
        assertRefused(client.withHeader("Larch-Dialect", "2.4").post("/docs/_search", body));
    }

    @Test
    void aDocumentCountsAsATreeOnlyWhereItIsRead() {
        client.put("/wide", "{'mappings':{'enabled':false}}").ok();
        client.put("/wide/_doc/1?refresh=true", "{'a':[" + "{},".repeat(50_000) + "{}]}")
                .ok();
        set(REQUEST_LIMIT, "3mb");
        client.get("/wide/_search?filter_path=hits.hits._source").ok();
        client.withHeader("Larch-Dialect", "2.4").get("/wide/_search").ok();
        client.withHeader("Larch-Dialect", "8").get("/wide/_search").ok();
        assertRefused(client.get("/wide/_search?filter_path=hits.hits._source.a"));
        assertRefused(client.get("/wide/_search?pretty"));
        assertThat(client.get("/wide/_search?format=yaml").status()).isEqualTo(429);
    }

    @Test
    void theSearchesOfAMultiSearchAddUp() {
        set(REQUEST_LIMIT, "3mb");
        client.post("/docs/_msearch", "{}\n{'size':10}\n".repeat(10)).ok();
        assertRefused(client.post("/docs/_msearch", "{}\n{'size':10}\n".repeat(500)));
    }

    @Test
    void aMultiGetIsCountedUntilItIsPrinted() {
        set(REQUEST_LIMIT, "3mb");
        assertRefused(client.post(
                "/docs/_mget",
                JsonObject.of("ids", IntStream.range(0, 1000).boxed().toList()).toString()));
    }

    @Test
    void aLargeBodyIsWeighedBeforeItIsParsed() {
        set(REQUEST_LIMIT, "3mb");
        assertRefused(client.post("/docs/_search", "{'query':{'bool':{'must':[" + "{},".repeat(50_000) + "{}]}}}"));
    }

    @Test
    void aRefusedPageOfAScrollIsNotLost() {
        TestClient.Response first = client.post("/docs/_search?scroll=1m", "{'size':500,'sort':'n'}")
                .ok();
        String next = "{'scroll':'1m','scroll_id':'" + first.string("_scroll_id") + "'}";
        set(REQUEST_LIMIT, "100kb");
        assertRefused(client.post("/_search/scroll", next));
        set(REQUEST_LIMIT, null);
        assertThat(client.post("/_search/scroll", next).ok().number("hits.hits.0._source.n"))
                .isEqualTo(500);
    }

    @Test
    void aJobMayReadMoreThanTheLimitInAll() {
        set(REQUEST_LIMIT, "3mb");
        assertThat(client.post("/_reindex", "{'source':{'index':'docs','size':100},'dest':{'index':'copy'}}")
                        .ok()
                        .number("created"))
                .isEqualTo(DOCUMENTS);
    }

    @Test
    void aFullHeapRefusesAllButTheWayOut() {
        client.put("/spare/_doc/1", "{}").ok();
        set(TOTAL_LIMIT, "1mb");
        TestClient.Response refused = client.get("/docs/_search");
        assertRefused(refused);
        assertThat(refused.string("error.reason"))
                .startsWith("[parent] Data too large")
                .contains("real usage");
        assertRefused(client.put("/spare/_doc/2", "{}"));
        Stream.of("/", "/_cluster/health", "/_cat/indices", "/_stats", "/_tasks", "/_metrics")
                .forEach(path -> client.get(path).ok());
        client.post("/_tasks/_cancel?actions=*search").ok();
        client.delete("/_search/scroll/_all").ok();
        client.delete("/spare/_doc/1").ok();
        client.delete("/spare").ok();
        String parent = "nodes." + larch.node().cluster().localNode().id() + ".breakers.parent.";
        TestClient.Response stats = client.get("/_nodes/stats/breaker");
        assertThat(stats.number(parent + "tripped")).isGreaterThanOrEqualTo(2);
        assertThat(stats.number(parent + "estimated_size_in_bytes"))
                .isGreaterThan(stats.number(parent + "limit_size_in_bytes"));
    }

    @Test
    void theLimitOnBodiesCanBeLiftedAgain() {
        set(BODY_LIMIT, "1b");
        assertRefused(client.post("/docs/_search", "{'size':1}"));
        set(BODY_LIMIT, null);
        client.post("/docs/_search", "{'size':1}").ok();
    }

    @Test
    void anEmbeddedNodeIgnoresItsHostsHeap() {
        try (Larch embedded =
                Larch.builder().temporary().setting(TOTAL_LIMIT, "1mb").start()) {
            new TestClient(embedded.uri()).put("/few/_doc/1", "{}").ok();
        }
    }
}
