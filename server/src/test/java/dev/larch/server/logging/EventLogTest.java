package dev.larch.server.logging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EventLogTest {
    private static Larch larch;
    private static TestClient client;

    @AutoClose
    private final CapturedLog log = new CapturedLog();

    @BeforeAll
    static void start(@TempDir Path repositories) {
        larch = Larch.builder()
                .temporary()
                .setting("path.repo", repositories.toString())
                .start();
        client = new TestClient(larch.uri());
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    @Test
    void tellsTheLifeOfAnIndex() {
        client.put("/books/_doc/1", "{'year':'1999'}").ok();
        client.put("/books/_settings", "{'refresh_interval':'5s'}").ok();
        client.put("/books/_alias/shelf").ok();
        client.post("/books/_migrate", "{'properties':{'year':{'type':'long'}}}")
                .ok();
        log.await("The migration of [books] has ended");
        client.put("/_snapshot/vault", "{'type':'fs','settings':{'location':'vault'}}")
                .ok();
        client.put("/_snapshot/vault/monday?wait_for_completion=true", "{'indices':'books'}")
                .ok();
        client.post("/books/_close").ok();
        client.post("/books/_open").ok();
        client.delete("/books").ok();
        client.post("/_snapshot/vault/monday/_restore?wait_for_completion=true").ok();
        log.await("has been restored");
        client.delete("/_snapshot/vault/monday").ok();
        assertThat(log.text())
                .containsSubsequence(
                        "Index [books] was created with 1 shards",
                        "Index [books] has a new mapping",
                        "Index [books]: setting [index.refresh_interval] is now [5s]",
                        "Index [books]: alias [shelf] was set",
                        "The migration of [books] has begun",
                        "The migration of [books] has switched",
                        "Repository [vault] was added",
                        "Snapshot [vault:monday] has begun",
                        "Snapshot [vault:monday] was taken",
                        "Index [books] was closed",
                        "Index [books] was opened",
                        "was deleted",
                        "to be restored from snapshot [vault:monday]",
                        "Index [books] has been restored",
                        "Snapshot [vault:monday] was deleted");
    }

    @Test
    void namesCannotForgeLinesAndStoredContentIsLeftOut() {
        client.put("/_template/a%0Aforged", "{'index_patterns':['hunter2']}").ok();
        client.put("/_ingest/pipeline/p", "{'processors':[{'set':{'field':'key','value':'hunter2'}}]}")
                .ok();
        client.put("/_cluster/settings", "{'persistent':{'cluster.metadata.token':'hunter2'}}")
                .ok();
        client.delete("/_ingest/pipeline/p").ok();
        assertThat(log.text())
                .contains(
                        "Template [a\\nforged] was added",
                        "Pipeline [p] was deleted",
                        "Persistent setting [cluster.metadata.token] was changed")
                .doesNotContain("\nforged", "hunter2");
    }

    @Test
    void aFailedJobIsLoggedAndCountedWithoutItsScript() {
        client.put("/words/_doc/1?refresh=true", "{'size':'large'}").ok();
        client.put("/numbers", "{'mappings':{'properties':{'size':{'type':'long'}}}}")
                .ok();
        String job = "{'source':{'index':'words'},'dest':{'index':'numbers'},"
                + "'script':{'source':'ctx._source.key = params.key','params':{'key':'hunter2'}}}";
        assertThat(client.post("/_reindex", job).status()).isEqualTo(400);
        String task =
                client.post("/_reindex?wait_for_completion=false", job).ok().string("task");
        log.await(task + " has begun", task + " has failed: ", "failed to parse field [size]");
        assertThat(log.text()).doesNotContain("hunter2");
        assertThat(client.get("/_metrics").text())
                .contains("kind=\"indices:data/write/reindex\",outcome=\"failed\"} 2\n");
    }

    @Test
    void aCancelledJobIsNoFailure() {
        client.put("/pair/_doc/1", "{}").ok();
        client.put("/pair/_doc/2?refresh=true", "{}").ok();
        String task = client.post(
                        "/pair/_update_by_query?wait_for_completion=false&scroll_size=1&requests_per_second=0.001")
                .ok()
                .string("task");
        log.await(task + " has begun");
        client.post("/_tasks/" + task + "/_cancel").ok();
        log.await(task + " was cancelled");
        String kind = "kind=\"indices:data/write/update/byquery\"";
        assertThat(client.get("/_metrics").text())
                .contains(kind + "} 0\n", kind + ",outcome=\"cancelled\"} 1\n", kind + ",outcome=\"failed\"} 0\n");
    }

    @Test
    void redHealthComesWithItsReason() {
        client.put("/stuck?wait_for_active_shards=0", "{'settings':{'routing.allocation.require.rack':'none'}}")
                .ok();
        assertThat(client.get("/_cluster/diagnose").string("unavailable.0.cause"))
                .isEqualTo("primary_unassigned");
        client.delete("/stuck").ok();
        assertThat(log.text()).contains("to red: the primary of [stuck][0] has no node", "Health has changed from red");
    }

    @Test
    void slowLogsFollowTheSettingsOfAnOpenIndex() {
        indexAndSearch("before");
        client.put("/slow/_settings", """
                        {'index.search.slowlog.threshold.query.warn':'0ms', 'index.search.slowlog.level':'DEBUG',
                         'index.search.slowlog.threshold.fetch.debug':'0ms',
                         'index.indexing.slowlog.threshold.index.info':'0ms'}""").ok();
        indexAndSearch("during");
        client.put("/slow/_settings", "{'index.search.slowlog.*':null,'index.indexing.slowlog.*':null}")
                .ok();
        indexAndSearch("after");
        assertThat(log.text().lines().filter(line -> line.contains("took_millis")))
                .allMatch(line -> line.contains("during"))
                .satisfiesExactly(
                        line -> assertThat(line).contains("INFO index.indexing.slowlog.index - slowlog [INFO] [slow]"),
                        line -> assertThat(line).contains("WARN index.search.slowlog.query - slowlog [WARN] [slow]"),
                        line -> assertThat(line).contains("INFO index.search.slowlog.fetch - slowlog [DEBUG] [slow]"));
    }

    private static void indexAndSearch(String word) {
        client.post("/slow/_doc?refresh=true", "{'word':'" + word + "'}").ok();
        client.get("/slow/_search?q=" + word).ok();
    }
}
