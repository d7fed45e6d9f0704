package dev.larch.server.cluster;

import static dev.larch.server.cluster.ClusterChecks.assertEveryCopyCounts;
import static dev.larch.server.cluster.ClusterChecks.createIndex;
import static dev.larch.server.cluster.ClusterChecks.index;
import static dev.larch.server.cluster.ClusterChecks.primaryNode;
import static dev.larch.server.cluster.ClusterChecks.replicaNode;
import static dev.larch.server.cluster.ClusterChecks.routing;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.disk.DurableFiles;
import dev.larch.common.settings.Settings;
import dev.larch.server.Eventually;
import dev.larch.server.TestCluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A shard with one replica on three nodes, whose files are damaged while they are stopped. */
@Tag("slow")
class HealingTest {
    private static final String INDEX = "books";

    private TestCluster cluster;
    private int primary;
    private int replica;
    private int witness;

    @BeforeEach
    void start(@TempDir Path folder) {
        cluster = TestCluster.start(folder, 3, Settings.of(Map.of("cluster.routing.rebalance.enable", "none")));
        createIndex(cluster.client(), INDEX, 1, 1);
        cluster.awaitGreen();
        index(cluster.client(), INDEX, 0, 50, 10);
        cluster.client().post("/books/_flush").ok();
        primary = primaryNode(cluster, INDEX);
        replica = replicaNode(cluster, INDEX);
        witness = 3 - primary - replica;
    }

    @AfterEach
    void stop() {
        cluster.close();
    }

    @Test
    void eachNodeInTurnHealsAndThenCarriesTheOthers() throws IOException {
        cluster.stopNode(witness);
        flipABitIn(witness, "groups/*/current/log_inprogress_*");
        restartAndAwaitItsVote(witness);

        cluster.stopNode(primary);
        index(cluster.client(), INDEX, 50, 60, 10);
        flipABitIn(primary, "{state,indices/*/0}/group.json");
        Files.writeString(cluster.dataFolder(primary).resolve("state/checkpoint"), "damaged");
        restartAndAwaitItsVote(primary);

        cluster.stopNode(replica);
        index(cluster.client(), INDEX, 60, 70, 10);
        Stream.of("groups", "indices", "state")
                .forEach(name -> DurableFiles.delete(cluster.dataFolder(replica).resolve(name)));
        restartAndAwaitItsVote(replica);

        assertEveryCopyCounts(cluster, INDEX, 2, 70);
    }

    @Test
    void aCopyWithDamagedFilesWaitsForTheOtherCopyHoweverLongThatIsAway() throws IOException {
        cluster.stopNode(replica);
        flipABitIn(replica, "indices/*/0/index/segments_*");
        cluster.stopNode(primary);
        cluster.startNode(replica);
        cluster.awaitNodes();
        Eventually.holds(() ->
                assertThat(routing(cluster, INDEX, 0).primary().failures()).isEqualTo(2));
        assertThat(cluster.client().get("/_cluster/health").string("status")).isEqualTo("red");

        cluster.startNode(primary);
        cluster.awaitGreen();

        assertEveryCopyCounts(cluster, INDEX, 2, 50);
    }

    @Test
    void withoutAnIntactMajorityTheShardIsRefusedUntilOneCopyIsForced() {
        String group = routing(cluster, INDEX, 0).group().id();
        index(cluster.client(), INDEX, 50, 60, 10);
        cluster.close();
        for (int node : List.of(primary, witness)) {
            DurableFiles.delete(cluster.dataFolder(node).resolve("groups/" + group + "/current/raft-meta"));
        }
        Stream.of(0, 1, 2).forEach(cluster::startNode);
        cluster.awaitNodes();
        assertThat(cluster.client()
                        .put("/books/_doc/late?timeout=1s", "{'number':1}")
                        .status())
                .isEqualTo(503);

        String command =
                "{'index':'books','shard':0,'node':'%s','accept_data_loss':true}".formatted(TestCluster.name(primary));
        cluster.client()
                .post("/_cluster/reroute", "{'commands':[{'allocate_stale_primary':" + command + "}]}")
                .ok();
        cluster.awaitGreen();

        assertEveryCopyCounts(cluster, INDEX, 2, 60);
    }

    @Test
    void aDrainedWitnessLeavesTheGroupAndANewIndexOutlivesANode() {
        String exclusion = "{'persistent':{'cluster.routing.allocation.exclude._name':%s}}";
        cluster.client()
                .put("/_cluster/settings", exclusion.formatted("'" + TestCluster.name(witness) + "'"))
                .ok();
        Eventually.holds(() ->
                assertThat(cluster.cluster(witness).dataFolder().shardFolders()).isEmpty());
        assertThat(routing(cluster, INDEX, 0).voters()).hasSize(2);
        cluster.client().put("/_cluster/settings", exclusion.formatted("null")).ok();

        cluster.client()
                .put("/fresh?wait_for_active_shards=0", "{'settings':{'number_of_shards':3}}")
                .ok();
        Eventually.holds(() ->
                assertThat(routing(cluster, "fresh", 0).primary().isActive()).isTrue());
        cluster.stopNode(primaryNode(cluster, "fresh"));

        index(cluster.client(), "fresh", 0, 30, 10);
    }

    /** Green says nothing of a witness, so this waits until the node has applied its admission to each group. */
    private void restartAndAwaitItsVote(int node) {
        int other = cluster.runningNodes().iterator().next();
        Map<String, Long> before = new HashMap<>();
        for (String group :
                DurableFiles.list(cluster.cluster(other).dataFolder().groupsFolder())) {
            before.put(group, appliedVoters(other, group).getIndex());
        }
        cluster.startNode(node);
        cluster.awaitGreen();
        before.forEach((group, index) -> Eventually.holds(() -> {
            LogEntryProto voters = appliedVoters(node, group);
            assertThat(voters.getIndex()).isGreaterThan(index + 3);
            assertThat(voters.getConfigurationEntry().getPeersList()).hasSize(3);
            assertThat(voters.getConfigurationEntry().getOldPeersList()).isEmpty();
        }));
    }

    private LogEntryProto appliedVoters(int node, String group) {
        Path file = cluster.dataFolder(node).resolve("groups/" + group + "/current/raft-meta.conf");
        try {
            return LogEntryProto.parseFrom(Files.readAllBytes(file));
        } catch (IOException _) {
            return LogEntryProto.getDefaultInstance();
        }
    }

    private void flipABitIn(int node, String glob) throws IOException {
        Path root = cluster.dataFolder(node);
        PathMatcher matcher = root.getFileSystem().getPathMatcher("glob:" + glob);
        List<Path> files;
        try (Stream<Path> all = Files.walk(root)) {
            files = all.filter(file -> matcher.matches(root.relativize(file))).toList();
        }
        assertThat(files).isNotEmpty();
        for (Path file : files) {
            byte[] bytes = Files.readAllBytes(file);
            bytes[bytes.length / 2] ^= 1;
            Files.write(file, bytes);
        }
    }
}
