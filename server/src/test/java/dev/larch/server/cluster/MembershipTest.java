package dev.larch.server.cluster;

import static dev.larch.server.cluster.ClusterChecks.createIndex;
import static dev.larch.server.cluster.ClusterChecks.index;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.settings.Settings;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import dev.larch.server.embed.Larch;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How nodes come to be in a cluster. */
@Tag("slow")
class MembershipTest {
    @TempDir
    Path folder;

    @Test
    void aSingleNodeBecomesTheFirstOfAClusterAndItsShardsSpread() {
        try (TestCluster cluster = new TestCluster(folder, Settings.EMPTY)) {
            try (Larch alone =
                    Larch.builder().port(0).data(cluster.dataFolder(0)).start()) {
                createIndex(new TestClient(alone.uri()), "books", 4, 0);
                index(new TestClient(alone.uri()), "books", 0, 200, 10);
            }
            cluster.startNode(0);
            cluster.startNode(1);
            cluster.awaitGreen();

            Eventually.holds(
                    () -> assertThat(cluster.cluster(1).localShards().copies()).hasSize(2));
            cluster.awaitGreen();
            cluster.client().post("/books/_refresh").ok();
            assertThat(cluster.client(1).get("/books/_count").number("count")).isEqualTo(200);

            cluster.close();
            assertThatThrownBy(() ->
                            Larch.builder().port(0).data(cluster.dataFolder(1)).start())
                    .hasMessageContaining("discovery.seed_hosts");
        }
    }

    @Test
    void aMasterThatIsExcludedFromVotingHandsOverAndCanLeave() {
        try (TestCluster cluster = TestCluster.start(folder, 2, Settings.EMPTY)) {
            String successor = cluster.cluster(1).localNode().id();
            cluster.client(1)
                    .post("/_cluster/voting_config_exclusions?node_names=node-0")
                    .ok();
            Eventually.holds(
                    () -> assertThat(cluster.cluster(1).service().voters()).containsExactly(successor));

            cluster.stopNode(0);

            cluster.awaitNodes();
            createIndex(cluster.client(), "books", 1, 0);
        }
    }

    @Test
    void aMajorityOfTheInitialNodesFoundsOneClusterAndRolesAreKept() {
        Settings initial = Settings.of(Map.of("cluster.initial_master_nodes", "node-0,node-1,node-2"));
        try (TestCluster cluster = new TestCluster(folder, initial)) {
            cluster.startNode(2, Settings.of(Map.of("node.roles", "master")));
            cluster.startNode(3, Settings.of(Map.of("node.roles", "data")));
            assertThat(cluster.client()
                            .get("/_cluster/health?master_timeout=300ms")
                            .status())
                    .isEqualTo(503);
            cluster.startNode(1, Settings.of(Map.of("node.roles", "master")));
            cluster.awaitNodes();
            cluster.startNode(0, Settings.of(Map.of("node.roles", "master")));
            cluster.awaitNodes();
            createIndex(cluster.client(), "books", 2, 0);

            assertThat(cluster.cluster(3).localShards().copies()).hasSize(2);
            cluster.stopNode(
                    ClusterChecks.numberOf(cluster, cluster.cluster(3).service().masterId()));
            cluster.awaitNodes();
            index(cluster.client(), "books", 0, 10, 10);
        }
    }
}
