package dev.larch.server.api.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MetricsTest {
    private Larch larch;
    private TestClient client;

    @BeforeEach
    void start(@TempDir Path repositories) {
        larch = Larch.builder()
                .temporary()
                .setting("node.name", "oak")
                .setting("path.repo", repositories.toString())
                .setting("http.max_content_length", "1kb")
                .start();
        client = new TestClient(larch.uri());
    }

    @AfterEach
    void stop() {
        larch.close();
    }

    @Test
    void noCounterFallsWhateverHappensToAnIndex() {
        client.put("/_snapshot/vault", "{'type':'fs','settings':{'location':'vault'}}")
                .ok();
        client.put("/books/_doc/1?refresh=true", "{'year':'1999'}").ok();
        List<Supplier<TestClient.Response>> changes = List.of(
                () -> client.put("/_snapshot/vault/monday?wait_for_completion=true"),
                () -> client.post("/books/_migrate", "{'properties':{'year':{'type':'long'}}}"),
                () -> client.post("/books/_close"),
                () -> client.post("/books/_open"),
                () -> client.post("/books/_close"),
                () -> client.post("/_snapshot/vault/monday/_restore?wait_for_completion=true"),
                () -> client.delete("/books"),
                () -> client.put("/books"));
        int queries = 0;
        for (Supplier<TestClient.Response> change : changes) {
            client.get("/books/_doc/1");
            queries += client.get("/books/_search?size=0").status() == 200 ? 1 : 0;
            Scrape before = Scrape.of(client);
            change.get().ok();
            Scrape.of(client).assertNoCounterFellSince(before);
        }
        client.put("/books/_doc/1", "{}").ok();
        Scrape last = Scrape.of(client);
        assertThat(last.sum("queries_total")).isEqualTo(queries);
        assertThat(last.sum("index_queries_total{node='oak',index='books'}")).isEqualTo(queries);
        assertThat(last.sum("index_indexed_total{node='oak',index='books'}")).isEqualTo(2);
    }

    @Test
    void countsRepliesByStatusAndTimesThemByAction() {
        client.get("/_search").ok();
        client.get("/absent/_search");
        client.post("/books/_doc", "{'text':'" + "x".repeat(2000) + "'}");
        Scrape scrape = Scrape.of(client);
        for (int status : new int[] {200, 404, 413}) {
            assertThat(scrape.sum("http_responses_total{node='oak',status='" + status + "'}"))
                    .isOne();
        }
        String labels = "{node='oak',action='indices:data/read/search'";
        assertThat(scrape.sum("http_request_duration_seconds_count" + labels)).isEqualTo(2);
        assertThat(scrape.sum("http_request_duration_seconds_bucket" + labels + ",le='+Inf'}"))
                .isEqualTo(2);
        assertThat(scrape.sum("http_request_duration_seconds_sum" + labels)).isPositive();
    }
}
