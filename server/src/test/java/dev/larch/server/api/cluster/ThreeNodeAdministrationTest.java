package dev.larch.server.api.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.settings.Settings;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The operations on indices whose work depends on where the shards are. */
@Tag("slow")
class ThreeNodeAdministrationTest {
    private static final int DOCUMENTS = 300;
    private static final String REPOSITORY = "/_snapshot/backups";

    private static TestCluster cluster;

    @BeforeAll
    static void start(@TempDir Path folder) {
        cluster = TestCluster.start(
                folder,
                3,
                Settings.EMPTY.with("path.repo", folder.resolve("repo").toString()));
    }

    @AfterAll
    static void stop() {
        cluster.close();
    }

    @BeforeEach
    void fill() {
        cluster.client()
                .put("/trees", "{\"settings\":{\"number_of_shards\":2}}")
                .ok();
        cluster.awaitGreen();
        String bulk = IntStream.range(0, DOCUMENTS)
                .mapToObj(number -> "{\"index\":{\"_id\":\"%d\"}}\n{\"number\":%d}\n".formatted(number, number))
                .collect(Collectors.joining());
        assertThat(cluster.client().post("/trees/_bulk", bulk).bool("errors")).isFalse();
    }

    @AfterEach
    void clear() {
        cluster.client().delete("/*").ok();
        cluster.client()
                .put("/_cluster/settings", "{\"transient\":{\"*\":null}}")
                .ok();
    }

    private void assertEveryCopyIsWhole(String index) {
        cluster.awaitGreen();
        cluster.client().post("/" + index + "/_refresh").ok();
        for (int node : cluster.runningNodes()) {
            assertThat(cluster.client(node)
                            .get("/" + index + "/_count?preference=_local")
                            .number("count"))
                    .as("%s on node %d", index, node)
                    .isEqualTo(DOCUMENTS);
        }
    }

    private void register(String rate) {
        cluster.client()
                .put(
                        REPOSITORY,
                        "{\"type\":\"fs\",\"settings\":{\"location\":\"backups\",\"max_snapshot_bytes_per_sec\":\""
                                + rate + "\"}}")
                .ok();
    }

    @Test
    void anIndexIsGatheredOnOneNodeThenShrunkAndSplit() {
        TestClient client = cluster.client(1);
        client.put("/trees/_settings", "{\"routing.allocation.require._name\":\"node-2\",\"blocks.write\":true}")
                .ok();
        String gatherer = cluster.cluster(2).localNode().id();
        Eventually.holds(() -> assertThat(
                        cluster.cluster(1).service().state().routingOf("trees").shards())
                .allMatch(shard -> shard.activeCopies().stream().anyMatch(copy -> copy.isOn(gatherer))));
        client.post("/trees/_shrink/shrunk", "{\"settings\":{\"routing.allocation.require._name\":null}}")
                .ok();
        assertEveryCopyIsWhole("shrunk");
        client.post("/shrunk/_split/split", "{\"settings\":{\"number_of_shards\":3}}")
                .ok();
        assertEveryCopyIsWhole("split");
    }

    @Test
    void aDryRunMovesNothingAndARealOneMovesThePrimary() {
        TestClient client = cluster.client(2);
        client.put("/_cluster/settings", "{\"transient\":{\"cluster.routing.rebalance.enable\":\"none\"}}")
                .ok();
        ShardRouting before =
                cluster.cluster(2).service().state().routingOf("trees").shard(0);
        String move =
                "{\"commands\":[{\"move\":{\"index\":\"trees\",\"shard\":0,\"from_node\":\"%s\",\"to_node\":\"%s\"}}]}";
        String allowed = move.formatted(before.primary().node(), before.witness());
        assertThat(client.post("/_cluster/reroute?dry_run", allowed)
                        .string("state.routing_table.indices.trees.shards.0.0.state"))
                .isEqualTo("RELOCATING");
        assertThat(client.get("/_cluster/health").number("relocating_shards")).isZero();
        assertThat(client.post(
                                "/_cluster/reroute",
                                move.formatted(
                                        before.primary().node(),
                                        before.listedCopies().getLast().node()))
                        .string("error.reason"))
                .contains("already allocated to this node");
        client.post("/_cluster/reroute", allowed).ok();
        assertEveryCopyIsWhole("trees");
        assertThat(cluster.cluster(0)
                        .service()
                        .state()
                        .routingOf("trees")
                        .shard(0)
                        .inSync())
                .contains(before.witness())
                .doesNotContain(before.primary().node());
    }

    @Test
    void anExcludedNodeStopsVotingUntilTheExclusionIsCleared() {
        TestClient client = cluster.client(0);
        String voters = "metadata.cluster_coordination.last_committed_config";
        client.post("/_cluster/voting_config_exclusions?node_names=node-2").ok();
        assertThat(client.get("/_cluster/state/metadata").at(voters).asStrings(voters))
                .isNotEmpty()
                .doesNotContain(cluster.cluster(2).localNode().id());
        client.delete("/_cluster/voting_config_exclusions?wait_for_removal=false")
                .ok();
        Eventually.holds(() -> assertThat(
                        client.get("/_cluster/state/metadata").at(voters).asList())
                .hasSize(3));
    }

    @Test
    void theLossOfTheMasterFailsOnlyTheSnapshotThatItWasTaking() {
        register("0");
        cluster.client().put(REPOSITORY + "/early?wait_for_completion=true").ok();
        cluster.client().put("/trees/_doc/0", "{\"number\":0}").ok();
        register("10b");
        cluster.client().put(REPOSITORY + "/cut").ok();
        int master = cluster.runningNodes().stream()
                .filter(node -> cluster.cluster(node).service().isMaster())
                .findFirst()
                .orElseThrow();
        cluster.stopNode(master);
        Eventually.holds(
                () -> assertThat(cluster.client().get(REPOSITORY + "/cut").string("snapshots.0.state"))
                        .isEqualTo("FAILED"));
        cluster.client().delete(REPOSITORY + "/cut").ok();
        cluster.client().delete("/trees").ok();
        cluster.startNode(master);
        assertThat(cluster.client(master)
                        .post(REPOSITORY + "/early/_restore?wait_for_completion=true")
                        .number("snapshot.shards.successful"))
                .isEqualTo(2);
        assertEveryCopyIsWhole("trees");
    }
}
