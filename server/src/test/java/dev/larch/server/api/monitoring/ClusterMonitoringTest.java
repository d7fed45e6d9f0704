package dev.larch.server.api.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.settings.Settings;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import dev.larch.server.logging.CapturedLog;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an operator sees of a cluster whose first node is its only master, while the others leave one by one. */
@Tag("slow")
class ClusterMonitoringTest {
    private static final Settings DATA_ONLY = Settings.of(Map.of("node.roles", "data"));

    @Test
    void showsMovesWitnessesLagAndOutages(@TempDir Path folder) {
        try (CapturedLog log = new CapturedLog();
                TestCluster cluster = new TestCluster(folder, Settings.EMPTY)) {
            cluster.startNode(0);
            cluster.startNode(1, DATA_ONLY);
            cluster.startNode(2, DATA_ONLY);
            cluster.awaitNodes();
            showsAMove(cluster, log);
            showsTheWitness(cluster);
            showsTheLagOfAVoterThatIsAway(cluster, log);
            explainsTheLossOfTheMajority(cluster, log);
            explainsTheLossOfTheMaster(cluster);
        }
    }

    private static void showsAMove(TestCluster cluster, CapturedLog log) {
        TestClient client = cluster.client();
        client.put("/books", "{'settings':{'number_of_replicas':0,'routing.allocation.include._name':'node-1'}}")
                .ok();
        client.put("/books/_doc/1?refresh=true", "{}").ok();
        client.get("/books/_search").ok();
        Scrape before = Scrape.of(client);
        client.put("/books/_settings", "{'routing.allocation.include._name':'node-0'}")
                .ok();
        log.await("[books][0] is moving from [node-1] to [node-0]", "[books][0] has moved from [node-1] to [node-0]");
        Eventually.holds(
                () -> assertThat(cluster.cluster(1).localShards().copies()).isEmpty());
        Scrape after = Scrape.of(client);
        after.assertNoCounterFellSince(before);
        assertThat(after.sum("index_queries_total{node='node-1',index='books'}"))
                .isOne();
        assertThat(after.sum("elections_total{node='node-0',group='master'}")).isPositive();
        assertThat(after.sum("elections_total{node='node-1',group='shard'}")).isPositive();
    }

    private static void showsTheWitness(TestCluster cluster) {
        TestClient client = cluster.client();
        client.put("/books/_settings", "{'number_of_replicas':1,'routing.allocation.include._name':'node-0,node-1'}")
                .ok();
        cluster.awaitGreen();
        Eventually.holds(() -> assertThat(client.get("/_cat/witnesses/books?h=index,shard,state,node")
                        .text())
                .isEqualTo("books 0 STARTED node-2\n"));
        assertThat(client.get("/_cluster/diagnose").string("witnesses.0.node_name"))
                .isEqualTo("node-2");
        assertThat(client.get("/_cat/shards").text()).hasLineCount(2).doesNotContain("node-2");
    }

    private static void showsTheLagOfAVoterThatIsAway(TestCluster cluster, CapturedLog log) {
        TestClient client = cluster.client();
        Eventually.holds(
                () -> assertThat(Scrape.of(client).sum("shard_lag_entries")).isZero());
        cluster.stopNode(2);
        log.await("Node [node-2] has left");
        for (int id = 0; id < 5; id++) {
            client.put("/books/_doc/" + id, "{}").ok();
        }
        Eventually.holds(
                () -> assertThat(Scrape.of(client).sum("replica_lag_entries")).isGreaterThanOrEqualTo(1));
    }

    private static void explainsTheLossOfTheMajority(TestCluster cluster, CapturedLog log) {
        cluster.stopNode(1);
        log.await("to red: [books][0] has no majority");
        Eventually.holds(() -> {
            assertThat(cluster.client().get("/_cluster/diagnose").string("unavailable.0.cause"))
                    .isEqualTo("no_majority");
            assertThat(cluster.client().get("/_cluster/allocation/explain").string("unavailable.cause"))
                    .isEqualTo("no_majority");
        });
    }

    private static void explainsTheLossOfTheMaster(TestCluster cluster) {
        cluster.startNode(3, DATA_ONLY);
        cluster.awaitNodes();
        cluster.client().delete("/books").ok();
        cluster.stopNode(0);
        TestClient client = cluster.client(3);
        Eventually.holds(() -> assertThat(client.get("/_cluster/diagnose").string("unavailable.0.cause"))
                .isEqualTo("no_master"));
        assertThat(client.get("/_cluster/diagnose").string("status")).isEqualTo("red");
        assertThat(client.get("/_cluster/health?local=true").string("status")).isEqualTo("red");
        assertThat(client.get("/_cluster/allocation/explain").string("error.reason"))
                .contains("no master", "node-0");
    }
}
