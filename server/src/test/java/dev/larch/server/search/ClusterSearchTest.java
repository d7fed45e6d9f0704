package dev.larch.server.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.settings.Settings;
import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Searching where the shards are on other nodes, and one of those goes. */
@Tag("slow")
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

    @Test
    void theFirstPhaseAndEarlyMergesWorkAcrossNodes(@TempDir Path folder) {
        try (TestCluster cluster = TestCluster.start(folder, 3, Settings.EMPTY)) {
            TestClient client = cluster.client(0);
            String documents = IntStream.range(0, 30)
                    .mapToObj(number -> "{\"index\": {\"_id\": " + number + "}}\n{\"number\": " + number
                            + ", \"text\": \"word" + " more".repeat(number % 4) + "\"}\n")
                    .collect(Collectors.joining());
            for (int shards : new int[] {1, 6}) {
                client.put(
                                "/of" + shards,
                                "{\"settings\": {\"number_of_shards\": " + shards + ", \"number_of_replicas\": 0}}")
                        .ok();
                client.post("/of" + shards + "/_bulk?refresh", documents).ok();
            }
            String body = """
                    {"query": {"range": {"number": {"gte": 27}}},
                     "aggs": {"numbers": {"terms": {"field": "number"}, "aggs": {
                       "median": {"percentiles": {"field": "number", "hdr": {"number_of_significant_value_digits": 2}}},
                       "seen": {"scripted_metric": {"map_script": "state.seen = 1", "combine_script": "state.seen",
                                                    "reduce_script": "states"}}}}}}""";
            TestClient.Response whole = client.post("/of1/_search", body).ok();
            String path = "/of6/_search?search_type=dfs_query_then_fetch&batched_reduce_size=2&pre_filter_shard_size=";
            TestClient.Response merged = client.post(path + 100, body).ok();
            TestClient.Response skipping = client.post(path + 1, body).ok();

            assertThat(client.get(path + "1&q=text:more").at("hits.max_score"))
                    .isEqualTo(client.get("/of1/_search?q=text:more").at("hits.max_score"))
                    .isNotEqualTo(client.get("/of6/_search?q=text:more").at("hits.max_score"));
            assertThat(merged.number("num_reduce_phases")).isEqualTo(5);
            assertThat(skipping.number("_shards.skipped")).isBetween(3L, 5L);
            for (TestClient.Response spread : List.of(merged, skipping)) {
                assertThat(spread.number("_shards.failed")).isZero();

                assertThat(spread.at("aggregations")).isEqualTo(whole.at("aggregations"));
            }
        }
    }
}
