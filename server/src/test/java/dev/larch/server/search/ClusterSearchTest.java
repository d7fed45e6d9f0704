package dev.larch.server.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.settings.Settings;
import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Searching where the shards are on other nodes, and one of those goes. */
class ClusterSearchTest {
    @Test
    void anyNodeContinuesAScrollAndOtherCopiesCoverForALostNode(@TempDir Path folder) {
        try (TestCluster cluster = TestCluster.start(folder, 3, Settings.EMPTY)) {
            cluster.client(0)
                    .put("/spread", "{\"settings\": {\"number_of_shards\": 2, \"number_of_replicas\": 2}}")
                    .ok();
            cluster.awaitGreen();
            String documents = IntStream.range(0, 9)
                    .mapToObj(number -> "{\"index\": {}}\n{\"number\": " + number + "}\n")
                    .collect(Collectors.joining());
            cluster.client(0).post("/spread/_bulk?refresh", documents).ok();

            TestClient.Response page = cluster.client(0).get("/spread/_search?scroll=1m&size=1&sort=number");
            for (int number = 0; number < 9; number++) {
                assertThat(page.ok().number("hits.hits.0._source.number")).isEqualTo(number);
                page = cluster.client(number % 3).get("/_search/scroll/" + page.string("_scroll_id"));
            }
            assertThat(page.at("hits.hits").asList()).isEmpty();

            String lost = cluster.cluster(2).localNode().id();
            cluster.stopNode(2);
            TestClient.Response after = cluster.client(0).get("/spread/_search?preference=_prefer_nodes:" + lost);
            assertThat(after.ok().number("_shards.failed")).isZero();
            assertThat(after.at("hits.hits").asList()).hasSize(9);
        }
    }
}
