package dev.larch.server.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What searches keep on a node, and when they let go of it. */
class SearchResourcesTest {
    private final AtomicReference<Instant> now = new AtomicReference<>(Instant.parse("2030-01-01T00:00:00Z"));
    private Larch larch;
    private TestClient client;

    @BeforeEach
    void start() {
        InstantSource time = now::get;
        larch = Larch.builder()
                .temporary()
                .clock(time.withZone(ZoneOffset.UTC))
                .setting("search.max_open_scroll_context", 4)
                .start();
        client = new TestClient(larch.uri());
        client.put("/kept", "{\"settings\": {\"number_of_shards\": 2, \"number_of_replicas\": 0}}")
                .ok();
        client.post("/kept/_bulk?refresh", "{\"index\": {}}\n{\"day\": \"2020-01-01\"}\n".repeat(40))
                .ok();
    }

    @AfterEach
    void stop() {
        larch.close();
    }

    @Test
    void aScrollLastsFromItsLatestPage() {
        String page = "/_search/scroll/" + openScroll();
        for (int round = 0; round < 3; round++) {
            pass(Duration.ofSeconds(50));
            assertThat(client.get(page).at("hits.hits").asList()).hasSize(1);
        }
        pass(Duration.ofSeconds(61));
        TestClient.Response late = client.get(page);
        assertThat(late.status()).isEqualTo(404);
        assertThat(late.string("error.root_cause.0.type")).isEqualTo("search_context_missing_exception");
        assertThat(statistic("search.open_contexts")).isZero();
    }

    @Test
    void scrollsAreLimitedUntilOneEnds() {
        String first = openScroll();
        openScroll();
        assertThat(client.get("/kept/_search?scroll=1m").status()).isEqualTo(429);
        assertThat(client.delete("/_search/scroll/" + first).number("num_freed"))
                .isEqualTo(2);
        openScroll();
        assertThat(statistic("search.scroll_current")).isEqualTo(4);
    }

    @Test
    void aScrollThatRanOutMakesRoomForAnother() {
        openScroll();
        openScroll();
        pass(Duration.ofMinutes(2));
        openScroll();
        assertThat(statistic("search.scroll_current")).isEqualTo(2);
    }

    @Test
    void deletingAnIndexEndsItsScrolls() {
        String page = "/_search/scroll/" + openScroll();
        client.delete("/kept").ok();
        Eventually.holds(() -> assertThat(client.get(page).status()).isEqualTo(404));
    }

    @Test
    void noShardStaysHeldAfterASearchOrItsFailure() {
        client.get("/kept/_search?size=1").ok();
        assertThat(client.post("/kept/_search", "{\"script_fields\": {\"x\": {\"script\": \"1 / params.size()\"}}}")
                        .text())
                .contains("script_exception");
        Eventually.holds(() -> assertThat(statistic("search.open_contexts")).isZero());
    }

    @Test
    void onlyRepeatableSearchesAreCached() {
        for (int round = 0; round < 3; round++) {
            client.get("/kept/_search?size=0&q=day:2020-01-01").ok();
            client.post("/kept/_search?size=0", "{\"query\": {\"range\": {\"day\": {\"lt\": \"now\"}}}}")
                    .ok();
            client.get("/kept/_search?size=1").ok();
        }
        assertThat(statistic("request_cache.miss_count")).isEqualTo(2);
        assertThat(statistic("request_cache.hit_count")).isEqualTo(4);
        assertThat(statistic("request_cache.memory_size_in_bytes")).isPositive();
        client.post("/kept/_cache/clear").ok();
        assertThat(statistic("request_cache.memory_size_in_bytes")).isZero();
    }

    private String openScroll() {
        TestClient.Response first = client.get("/kept/_search?scroll=1m&size=1").ok();
        assertThat(first.number("_shards.failed")).isZero();
        return first.string("_scroll_id");
    }

    private void pass(Duration time) {
        now.updateAndGet(instant -> instant.plus(time));
    }

    private long statistic(String path) {
        return client.get("/kept/_stats").number("_all.total." + path);
    }
}
