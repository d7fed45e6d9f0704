package dev.larch.server.cluster;

import static dev.larch.server.cluster.ClusterChecks.assertEveryCopyCounts;
import static dev.larch.server.cluster.ClusterChecks.createIndex;
import static dev.larch.server.cluster.ClusterChecks.index;
import static dev.larch.server.cluster.ClusterChecks.move;
import static dev.larch.server.cluster.ClusterChecks.primaryNode;
import static dev.larch.server.cluster.ClusterChecks.replicaNode;
import static dev.larch.server.cluster.ClusterChecks.routing;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.settings.Settings;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Replicas on three nodes that all stay up. */
@Tag("slow")
class ReplicationTest {
    @TempDir
    static Path folder;

    private static TestCluster cluster;

    @BeforeAll
    static void start() {
        cluster = TestCluster.start(folder, 3, Settings.of(Map.of("cluster.routing.rebalance.enable", "none")));
    }

    @AfterAll
    static void stop() {
        cluster.close();
    }

    @AfterEach
    void deleteIndices() {
        cluster.client().delete("/*").ok();
    }

    @Test
    void twoCopiesGetAWitnessThatKeepsNoDocuments() {
        createIndex(cluster.client(), "books", 1, 1);
        cluster.awaitGreen();
        index(cluster.client(1), "books", 0, 100, 10);

        assertEveryCopyCounts(cluster, "books", 2, 100);
        ShardRouting shard = routing(cluster, "books", 0);
        assertThat(shard.voters()).hasSize(3);
        assertThat(cluster.cluster(ClusterChecks.numberOf(cluster, shard.witness()))
                        .localShards()
                        .copies())
                .isEmpty();
    }

    @Test
    void anEntryLargerThanASegmentOfTheLogArrivesWhole() {
        createIndex(cluster.client(), "large", 1, 2);
        cluster.client()
                .put("/large/_mapping", "{'properties':{'padding':{'type':'text','index':false}}}")
                .ok();
        cluster.awaitGreen();
        index(cluster.client(2), "large", 0, 3, 3_000_000);

        assertEveryCopyCounts(cluster, "large", 3, 3);
        for (int node : cluster.runningNodes()) {
            assertThat(cluster.client(node)
                            .get("/large/_doc/2?preference=_local")
                            .string("_source.padding"))
                    .hasSize(3_000_000);
        }
    }

    @Test
    void aGetFromAnyCopyShowsTheLastAcknowledgedWrite() {
        createIndex(cluster.client(), "fresh", 1, 2);
        cluster.awaitGreen();
        for (int round = 0; round < 30; round++) {
            cluster.client(round % 3)
                    .put("/fresh/_doc/1", "{'round':" + round + "}")
                    .ok();
            assertThat(cluster.client((round + 1) % 3)
                            .get("/fresh/_doc/1?preference=_local")
                            .number("_source.round"))
                    .isEqualTo(round);
        }
    }

    @Test
    void replicasComeAndGoUnderWritesAndSequenceNumbersOnlyRise() {
        TestClient client = cluster.client();
        createIndex(client, "live", 1, 0);
        try (SteadyWriter writer = new SteadyWriter(cluster.client(1), "live")) {
            for (int replicas : new int[] {1, 2, 0, 1}) {
                client.put("/live/_settings", "{'number_of_replicas':" + replicas + "}")
                        .ok();
                cluster.awaitGreen();
                Eventually.holds(() ->
                        assertThat(routing(cluster, "live", 0).group() == null).isEqualTo(replicas == 0));
                writer.awaitMore();
            }
            assertEveryCopyCounts(cluster, "live", 2, writer.finish());
        }
    }

    @Test
    void aSoleCopyMovesUnderWritesAndLeavesNothingBehind() {
        createIndex(cluster.client(), "moving", 1, 0);
        try (SteadyWriter writer = new SteadyWriter(cluster.client(2), "moving")) {
            for (int round = 0; round < 3; round++) {
                int from = primaryNode(cluster, "moving");
                move(cluster.client(), "moving", from, (from + 1) % 3);
                cluster.awaitGreen();
                assertThat(primaryNode(cluster, "moving")).isEqualTo((from + 1) % 3);
                writer.awaitMore();
            }
            assertEveryCopyCounts(cluster, "moving", 1, writer.finish());
        }
        Eventually.holds(() -> assertThat(cluster.runningNodes())
                .filteredOn(node ->
                        !cluster.cluster(node).dataFolder().shardFolders().isEmpty())
                .containsExactly(primaryNode(cluster, "moving")));
        Eventually.holds(() -> assertThat(routing(cluster, "moving", 0).group()).isNull());
    }

    @Test
    void aPrimaryAndAReplicaMoveToTheWitnessUnderWrites() {
        createIndex(cluster.client(), "swap", 1, 1);
        cluster.awaitGreen();
        try (SteadyWriter writer = new SteadyWriter(cluster.client(), "swap")) {
            for (int round = 0; round < 4; round++) {
                int primary = primaryNode(cluster, "swap");
                int replica = replicaNode(cluster, "swap");
                move(cluster.client(), "swap", round % 2 == 0 ? primary : replica, 3 - primary - replica);
                cluster.awaitGreen();
                writer.awaitMore();
            }
            assertEveryCopyCounts(cluster, "swap", 2, writer.finish());
        }
    }

    /** The first write adds a field just as the new copy opens, and that copy goes on to lead. */
    @RepeatedTest(10)
    void aFieldAddedDuringARecoveryReachesTheNewCopy() {
        createIndex(cluster.client(), "opening", 1, 1);
        cluster.awaitGreen();
        try (SteadyWriter writer = new SteadyWriter(cluster.client(), "opening")) {
            int primary = primaryNode(cluster, "opening");
            move(cluster.client(), "opening", primary, 3 - primary - replicaNode(cluster, "opening"));
            cluster.awaitGreen();
            writer.awaitMore();
            assertEveryCopyCounts(cluster, "opening", 2, writer.finish());
        }
    }

    @Test
    void shardsAgreeOnTheTypeOfANewField() throws Exception {
        createIndex(cluster.client(), "racing", 3, 1);
        cluster.awaitGreen();
        List<Callable<Integer>> writes = new ArrayList<>();
        for (int id = 0; id < 12; id++) {
            String path = "/racing/_doc/" + id;
            String body = id % 2 == 0 ? "{'field':{'inner':1}}" : "{'field':true}";
            TestClient client = cluster.client(id % 3);
            writes.add(() -> client.put(path, body).status());
        }
        List<Integer> statuses;
        try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
            statuses = threads.invokeAll(writes).stream().map(Future::resultNow).toList();
        }

        boolean isObject = !cluster.client()
                .get("/racing/_mapping")
                .at("racing.mappings.properties.field.properties")
                .isNull();
        for (int id = 0; id < statuses.size(); id++) {
            assertThat(statuses.get(id)).isEqualTo((id % 2 == 0) == isObject ? 201 : 400);
        }
    }

    @Test
    void logsAreTrimmedOnCopiesAndOnTheWitness() {
        createIndex(cluster.client(), "trimmed", 1, 1);
        cluster.client()
                .put("/trimmed/_mapping", "{'properties':{'padding':{'type':'text','index':false}}}")
                .ok();
        cluster.awaitGreen();
        for (int round = 0; round < 10; round++) {
            index(cluster.client(), "trimmed", 0, 10, 100_000);
        }
        cluster.client().post("/trimmed/_flush").ok();

        for (int node : cluster.runningNodes()) {
            Eventually.holds(
                    () -> assertThat(sizeOf(cluster.cluster(node).dataFolder().groupsFolder()))
                            .isLessThan(4_000_000));
        }
    }

    @Test
    void aDeletedIndexLeavesNoFiles() {
        createIndex(cluster.client(), "gone", 2, 1);
        cluster.awaitGreen();
        cluster.client().delete("/gone").ok();

        for (int node : cluster.runningNodes()) {
            DataFolder data = cluster.cluster(node).dataFolder();
            Eventually.holds(() -> {
                assertThat(data.indicesFolder()).isEmptyDirectory();
                assertThat(DurableFiles.list(data.groupsFolder()))
                        .as("only the cluster state's log")
                        .hasSize(1);
            });
        }
    }

    private static long sizeOf(Path path) {
        return path.toFile().length()
                + DurableFiles.list(path).stream()
                        .mapToLong(name -> sizeOf(path.resolve(name)))
                        .sum();
    }
}
