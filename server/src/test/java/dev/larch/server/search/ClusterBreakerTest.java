package dev.larch.server.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.settings.Settings;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One node has room, one has little for requests, and one has a full heap. */
@Tag("slow")
class ClusterBreakerTest {
    private static void createOn(TestClient client, String index, int node, int replicas) {
        String nodes = TestCluster.name(node) + (replicas == 0 ? "" : "," + TestCluster.name(2));
        client.put(
                        "/" + index,
                        "{'settings':{'number_of_replicas':0,'routing.allocation.include._name':'"
                                + TestCluster.name(node) + "'}}")
                .ok();
        client.put(
                        "/" + index + "/_settings",
                        "{'number_of_replicas':" + replicas + ",'routing.allocation.include._name':'" + nodes + "'}")
                .ok();
    }

    @Test
    void eachNodeGuardsItsOwnHeapAndStillAppliesItsLog(@TempDir Path folder) {
        try (TestCluster cluster = new TestCluster(folder, Settings.EMPTY)) {
            cluster.startNode(0);
            cluster.startNode(1, Settings.EMPTY.with("indices.breaker.request.limit", "500kb"));
            cluster.startNode(
                    2,
                    Settings.EMPTY
                            .with("indices.breaker.total.use_real_memory", true)
                            .with("indices.breaker.total.limit", "1mb"));
            cluster.awaitNodes();
            TestClient roomy = cluster.client(0);
            createOn(roomy, "copied", 0, 1);
            createOn(roomy, "full", 2, 0);
            cluster.awaitGreen();

            String documents = IntStream.range(0, 500)
                    .mapToObj(id -> "{'index':{'_id':" + id + "}}\n{'text':'" + "word ".repeat(400) + "'}\n")
                    .collect(Collectors.joining());
            assertThat(roomy.post("/copied/_bulk?refresh", documents).bool("errors"))
                    .isFalse();
            Eventually.holds(() -> assertThat(roomy.get("/copied/_stats").number("_all.total.docs.count"))
                    .isEqualTo(1000));

            assertThat(roomy.put("/full/_doc/1", "{}").string("error.reason")).contains("[parent]", "<shard_writes>");
            assertThat(roomy.delete("/full/_doc/1").status()).isEqualTo(404);

            TestClient.Response large = cluster.client(1).get("/copied/_search?size=500");
            assertThat(large.status()).isEqualTo(429);
            assertThat(large.string("error.reason")).contains("<shard_results>");
            assertThat(cluster.larch(1).node().breakers().request().used()).isZero();
            cluster.client(1).get("/copied/_search?size=5").ok();
        }
    }
}
