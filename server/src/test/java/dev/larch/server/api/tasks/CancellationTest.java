package dev.larch.server.api.tasks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.concurrent.Caller;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.stats.SegmentSummary;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.tasks.RunningTask;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class CancellationTest {
    /** Runs for minutes over all documents, while each run of the script stays within its limits. */
    private static final String SLOW_SEARCH = "{\"query\": {\"script\": {\"script\":"
            + " \"double sum = 0; for (int i = 0; i < 500000; i++) { sum += Math.sqrt(i) } return sum < 0\"}}}";

    private static Larch larch;
    private static TestClient client;

    @BeforeAll
    static void start() {
        larch = Larch.builder().temporary().start();
        client = new TestClient(larch.uri());
        for (int segment = 0; segment < 3; segment++) {
            client.post("/many/_bulk?refresh=true", "{'index': {}}\n{'n': 1}\n".repeat(10_000))
                    .ok();
        }
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    @Test
    void aSearchCanBeCancelled() {
        CompletableFuture<TestClient.Response> search =
                CompletableFuture.supplyAsync(() -> client.send("POST", "/many/_search", SLOW_SEARCH));
        client.post("/_tasks/" + runningSearch().id() + "/_cancel?wait_for_completion=true")
                .ok();
        assertThat(search.join().text()).contains("task_cancelled_exception");
    }

    @Test
    void aSearchStopsWhenItsClientGoes() throws IOException {
        RunningTask search;
        try (Socket socket = new Socket(larch.uri().getHost(), larch.uri().getPort())) {
            String request = "POST /many/_search HTTP/1.1\r\nContent-Type: application/json\r\nContent-Length: "
                    + SLOW_SEARCH.length() + "\r\n\r\n" + SLOW_SEARCH;
            socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
            search = runningSearch();
        }
        Eventually.holds(
                () -> assertThat(larch.node().taskRegistry().find(search.id())).isNull());
        assertThat(search.scope().cancellation().reason()).contains("closed the connection");
    }

    @Test
    void aCancelledForceMergeLeavesTheShardWhole() {
        client.put("/merged", "{'settings': {'refresh_interval': -1}}").ok();
        for (int id = 0; id < 3; id++) {
            client.put("/merged/_doc/" + id + "?refresh=true", "{'n': 1}").ok();
        }
        ShardId id = ResolvedIndex.shardsOf(
                        larch.node().cluster().service().state().requireIndex("merged"))
                .getFirst();
        Shard shard = larch.node().cluster().localShards().copy(id).shard();
        RequestScope cancelled = new RequestScope(Caller.SYSTEM);
        cancelled.cancellation().cancel("enough");
        assertThatThrownBy(() -> cancelled.run(() -> shard.forceMerge(1, false)))
                .hasMessageContaining("enough");
        assertThat(shard.segments()).filteredOn(SegmentSummary::searchable).hasSize(3);
        client.post("/merged/_forcemerge?max_num_segments=1").ok();
        client.post("/merged/_refresh").ok();
        assertThat(shard.segments()).filteredOn(SegmentSummary::searchable).hasSize(1);
        assertThat(client.get("/merged/_count").number("count")).isEqualTo(3);
    }

    private static RunningTask runningSearch() {
        List<RunningTask> found = new ArrayList<>();
        Eventually.holds(() -> {
            larch.node().taskRegistry().all().stream()
                    .filter(task -> task.action().equals("indices:data/read/search"))
                    .forEach(found::add);
            assertThat(found).isNotEmpty();
        });
        return found.getFirst();
    }
}
