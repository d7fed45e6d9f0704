package dev.larch.server.cluster;

import static dev.larch.server.cluster.ClusterChecks.assertEveryCopyCounts;
import static dev.larch.server.cluster.ClusterChecks.createIndex;
import static dev.larch.server.cluster.ClusterChecks.index;
import static dev.larch.server.cluster.ClusterChecks.primaryNode;
import static dev.larch.server.cluster.ClusterChecks.replicaNode;
import static dev.larch.server.cluster.ClusterChecks.routing;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.group.GroupFile;
import dev.larch.cluster.shards.CopyRecovery;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.settings.Settings;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A shard with one replica on three nodes, some of which go away. */
@Tag("slow")
class FailoverTest {
    private static final String INDEX = "books";

    private TestCluster cluster;
    private int primary;
    private int replica;
    private int witness;

    @BeforeEach
    void start(@TempDir Path folder) {
        cluster = TestCluster.start(folder, 3, Settings.EMPTY);
        createIndex(cluster.client(), INDEX, 1, 1);
        cluster.awaitGreen();
        index(cluster.client(), INDEX, 0, 50, 10);
        primary = primaryNode(cluster, INDEX);
        replica = replicaNode(cluster, INDEX);
        witness = 3 - primary - replica;
    }

    @AfterEach
    void stop() {
        cluster.close();
    }

    @Test
    void theReplicaTakesOverAndTheReturningNodeCatchesUpFromTheLog() {
        cluster.stopNode(primary);
        index(cluster.client(witness), INDEX, 50, 100, 10);
        assertThat(cluster.client(witness).get("/books/_doc/99").number("_primary_term"))
                .isGreaterThan(1);
        cluster.awaitNodes();
        assertThat(cluster.client().get("/_cluster/health").number("delayed_unassigned_shards"))
                .isEqualTo(1);

        cluster.startNode(primary);
        cluster.awaitGreen();

        assertEveryCopyCounts(cluster, INDEX, 2, 100);
        CopyRecovery recovery =
                cluster.cluster(primary).localShards().recoveries().getFirst();
        assertThat(recovery.files()).isEmpty();
        assertThat(recovery.operations()).isPositive();
    }

    @Test
    void aLostCopyIsRebuiltElsewhereAfterTheDelayAndItsNodeReturnsAsTheWitness() {
        cluster.client()
                .put("/books/_settings", "{'index.unassigned.node_left.delayed_timeout':'1s'}")
                .ok();
        cluster.stopNode(primary);
        index(cluster.client(), INDEX, 50, 100, 10);
        cluster.awaitGreen();
        assertEveryCopyCounts(cluster, INDEX, 2, 100);

        cluster.startNode(primary);
        cluster.awaitGreen();
        Eventually.holds(() -> assertThat(cluster.cluster(primary).localShards().hasFiles(shardId()))
                .isFalse());
        cluster.stopNode(replica);
        index(cluster.client(), INDEX, 100, 150, 10);
        cluster.awaitGreen();
        assertEveryCopyCounts(cluster, INDEX, 2, 150);
    }

    @Test
    void aWriteThatOnlyTheWitnessSharesSurvivesThePrimary() {
        cluster.stopNode(replica);
        index(cluster.client(), INDEX, 50, 100, 10);
        cluster.stopNode(primary);
        cluster.startNode(replica);

        Eventually.holds(
                () -> assertThat(cluster.client(witness).get("/books/_doc/99").status())
                        .isEqualTo(200));
        index(cluster.client(), INDEX, 100, 110, 10);
        cluster.awaitNodes();
        assertEveryCopyCounts(cluster, INDEX, 1, 110);
    }

    @Test
    void aCopyThatMissedMoreThanTheLogKeepsGetsFiles() {
        cluster.client()
                .put("/_cluster/settings", "{'persistent':{'indices.recovery.log_retention_size':'1kb'}}")
                .ok();
        cluster.stopNode(replica);
        for (int round = 0; round < 4; round++) {
            index(cluster.client(), INDEX, 50, 100, 20_000);
        }
        cluster.awaitNodes();
        cluster.client().post("/books/_flush").ok();

        cluster.startNode(replica);
        cluster.awaitGreen();

        assertEveryCopyCounts(cluster, INDEX, 2, 100);
    }

    @Test
    void aCopyWithDamagedFilesOrALostLogIsReplaced() throws IOException {
        cluster.client().post("/books/_flush").ok();
        DataFolder ofReplica = cluster.cluster(replica).dataFolder();
        Path files = Shard.indexFolder(ofReplica.shardFolder(shardId()));
        Path log = ofReplica
                .groupsFolder()
                .resolve(routing(cluster, INDEX, 0).group().id());
        cluster.stopNode(replica);
        for (String name : DurableFiles.list(files)) {
            Files.writeString(files.resolve(name), "damaged");
        }
        DurableFiles.delete(log);
        Files.deleteIfExists(ofReplica.stateFolder().resolve("checkpoint"));

        cluster.startNode(replica);
        cluster.awaitGreen();

        index(cluster.client(), INDEX, 50, 60, 10);
        assertEveryCopyCounts(cluster, INDEX, 2, 60);
    }

    @Test
    void aCopyWhoseCommitIsGoneDoesNotPassForWhole() {
        cluster.client().post("/books/_flush").ok();
        Path files = Shard.indexFolder(cluster.cluster(replica).dataFolder().shardFolder(shardId()));
        cluster.stopNode(replica);
        DurableFiles.list(files).forEach(name -> DurableFiles.delete(files.resolve(name)));

        cluster.startNode(replica);
        cluster.awaitGreen();

        assertEveryCopyCounts(cluster, INDEX, 2, 50);
    }

    @Test
    void everythingIsThereAfterAllNodesRestart() {
        cluster.close();
        Stream.of(2, 0, 1).forEach(cluster::startNode);
        cluster.awaitGreen();

        index(cluster.client(), INDEX, 50, 60, 10);
        assertEveryCopyCounts(cluster, INDEX, 2, 60);
    }

    @Test
    void aNodeWithoutAMajorityAcknowledgesNothingAndCanBeForcedToGoOnAlone() {
        Path stateFolder = cluster.cluster(replica).dataFolder().stateFolder();
        cluster.client().get("/books/_doc/49?preference=_replica").ok();
        cluster.stopNode(witness);
        cluster.stopNode(primary);
        Eventually.holds(
                () -> assertThat(cluster.cluster(replica).service().masterId()).isNull());

        TestClient.Response refused = cluster.client().put("/books/_doc/late?timeout=100ms", "{'number':1}");
        assertThat(refused.status()).isEqualTo(503);
        assertThat(refused.string("error.reason")).contains("majority");
        assertThat(cluster.client().put("/other?master_timeout=100ms").string("error.type"))
                .isEqualTo("master_not_discovered_exception");

        cluster.stopNode(replica);
        String group = GroupFile.read(stateFolder).identity().id();
        cluster.startNode(replica, Settings.of(Map.of("cluster.unsafe_bootstrap", group)));
        cluster.awaitNodes();
        assertThat(cluster.client().get("/_cluster/health").string("status")).isEqualTo("red");
        String command = "{'index':'books','shard':0,'node':'%s','accept_data_loss':true}";
        cluster.client()
                .post(
                        "/_cluster/reroute",
                        "{'commands':[{'allocate_stale_primary':" + command.formatted(TestCluster.name(replica))
                                + "}]}")
                .ok();
        index(cluster.client(), INDEX, 50, 60, 10);
        assertEveryCopyCounts(cluster, INDEX, 1, 60);

        cluster.startNode(primary);
        cluster.awaitGreen();
        assertEveryCopyCounts(cluster, INDEX, 2, 60);
    }

    private ShardId shardId() {
        IndexMetadata index = cluster.cluster(cluster.runningNodes().iterator().next())
                .service()
                .state()
                .requireIndex(INDEX);
        return new ShardId(INDEX, index.uuid(), 0);
    }
}
