package dev.larch.server.api.tasks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.Json;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What happens to a job while it is held: pauses, restarts, and changes to its indices. */
class JobControlTest {
    private static final String HELD = "?wait_for_completion=false&refresh=true&requests_per_second=0.00001";

    @TempDir
    Path data;

    private Larch larch;
    private TestClient client;

    @BeforeEach
    void start() {
        restart();
        StringBuilder bulk = new StringBuilder();
        IntStream.range(0, 10)
                .forEach(id -> bulk.append("{'index': {'_id': '%d'}}\n{'runs': 0, 'rank': %d}\n".formatted(id, id)));
        client.post("/source/_bulk?refresh=true", bulk.toString()).ok();
    }

    @AfterEach
    void stop() {
        larch.close();
    }

    private void restart() {
        if (larch != null) {
            larch.close();
        }
        larch = Larch.builder()
                .port(0)
                .data(data)
                .setting("reindex.remote.whitelist", "127.0.0.1:*")
                .setting("tasks.results.cleanup_interval", "100ms")
                .start();
        client = new TestClient(larch.uri());
    }

    @Test
    void aPauseHoldsAcrossARestart() {
        String job = afterFirstBatch(
                "/source/_update_by_query" + HELD + "&scroll_size=4", "{'script': 'ctx._source.runs++'}");
        client.post("/_tasks/" + job + "/_pause").ok();
        client.post("/_tasks/" + job + "/_rethrottle?requests_per_second=-1").ok();
        restart();
        TestClient.Response waited = client.get("/_tasks/" + job + "?wait_for_completion=true&timeout=200ms");
        assertThat(waited.string("error.type")).isEqualTo("timeout_exception");
        Eventually.holds(() -> assertThat(client.get("/_tasks/" + job).at("task.status.percent_done"))
                .isEqualTo(Json.of(40.0)));
        assertThat(client.get("/_tasks/" + job).bool("task.status.paused")).isTrue();
        client.post("/_tasks/" + job + "/_resume").ok();
        assertThat(finish(job).number("response.updated")).isEqualTo(10);
        assertThat(client.get("/source/_count?q=runs:1").number("count")).isEqualTo(10);
    }

    @Test
    void aResumedReindexCopiesWhatChangedMeanwhile() {
        String job = afterFirstBatch(
                "/_reindex" + HELD, "{'source': {'index': 'source', 'size': 4}, 'dest': {'index': 'copy'}}");
        client.put("/source/_doc/9", "{'runs': 7}").ok();
        restart();
        finish(job);
        assertThat(client.get("/copy/_count").number("count")).isEqualTo(10);
        assertThat(client.get("/copy/_doc/9").number("_source.runs")).isEqualTo(7);
    }

    @Test
    void aSortedJobTakesTheSameDocumentsAfterARestart() {
        String job = afterFirstBatch(
                "/source/_update_by_query" + HELD + "&scroll_size=2&max_docs=5&sort=rank:desc",
                "{'script': 'ctx._source.runs++'}");
        restart();
        assertThat(finish(job).number("response.updated")).isEqualTo(5);
        assertThat(client.get("/source/_count?q=runs:1+AND+rank:%3E4").number("count"))
                .isEqualTo(5);
        assertThat(client.get("/source/_count?q=runs:0").number("count")).isEqualTo(5);
    }

    @Test
    void aDeletedDestinationIsNotCreatedAgain() {
        String job = afterFirstBatch(
                "/_reindex" + HELD, "{'source': {'index': 'source', 'size': 4}, 'dest': {'index': 'copy'}}");
        client.delete("/copy").ok();
        assertThat(finish(job).string("error.type")).isEqualTo("index_not_found_exception");
        assertThat(client.get("/copy").status()).isEqualTo(404);
    }

    @Test
    void theStatusShowsProgressAndTimeLeft() {
        String job = afterFirstBatch(
                "/source/_delete_by_query" + HELD + "&scroll_size=2&slices=2", "{'query': {'match_all': {}}}");
        Eventually.holds(() -> assertThat(client.get("/_tasks/" + job).number("task.status.deleted"))
                .isEqualTo(4));
        TestClient.Response task = client.get("/_tasks/" + job);
        assertThat(task.number("task.status.slices.1.deleted")).isEqualTo(2);
        assertThat(task.number("task.status.time_left_millis"))
                .isGreaterThan(Duration.ofDays(1).toMillis());
        assertThat(client.get("/_tasks?group_by=none&parent_task_id=" + job)
                        .at("tasks")
                        .asList())
                .hasSize(2);
        client.post("/_tasks/" + job + "/_cancel?wait_for_completion=true").ok();
        TestClient.Response result = client.get("/_tasks/" + job);
        assertThat(result.string("response.canceled")).isEqualTo("by user request");
        assertThat(result.number("response.deleted")).isEqualTo(4);
    }

    @Test
    void aRemotePasswordIsShownNowhere() {
        String remote = "{'host': '" + larch.uri() + "', 'username': 'mover', 'password': 'hush-hush'}";
        String job = afterFirstBatch(
                "/_reindex" + HELD,
                "{'source': {'remote': " + remote + ", 'index': 'source', 'size': 4}, 'dest': {'index': 'copy'}}");
        assertThat(client.get("/_cluster/state").text()).contains("mover").doesNotContain("hush-hush");
        assertThat(client.get("/_tasks?detailed").text()).doesNotContain("hush-hush");
        TestClient.Response result = finish(job);
        assertThat(result.number("response.created")).isEqualTo(10);
        assertThat(result.text()).doesNotContain("hush-hush");
    }

    @Test
    void resultsGoWhenTheirRetentionIsOver() {
        String job = client.post("/source/_update_by_query?wait_for_completion=false")
                .string("task");
        finish(job);
        client.put("/_cluster/settings", "{'transient': {'tasks.results.retention': '1ms'}}")
                .ok();
        Eventually.holds(() -> {
            client.post("/.tasks/_refresh").ok();
            assertThat(client.get("/_tasks/" + job).status()).isEqualTo(404);
        });
    }

    private String afterFirstBatch(String path, String body) {
        String job = client.post(path, body).ok().string("task");
        Eventually.holds(() -> assertThat(client.get("/_tasks/" + job).number("task.status.batches"))
                .isPositive());
        return job;
    }

    private TestClient.Response finish(String job) {
        client.post("/_tasks/" + job + "/_rethrottle?requests_per_second=-1").ok();
        return client.get("/_tasks/" + job + "?wait_for_completion=true").ok();
    }
}
