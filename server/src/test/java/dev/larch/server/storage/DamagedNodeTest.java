package dev.larch.server.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DroppedFiles;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.group.GroupFile;
import dev.larch.cluster.salvage.FolderCheck;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.settings.Settings;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One node of three comes back with damaged files, and heals from the others. */
@Tag("slow")
class DamagedNodeTest {
    private static final List<String> INDICES =
            List.of("flipped", "cut", "shardless", "folderless", "logless", "repaired");
    private static final int DAMAGED = 2;

    @TempDir
    Path folder;

    @Test
    void everyCopyHeals() {
        try (TestCluster cluster = TestCluster.start(folder, 3, Settings.EMPTY)) {
            TestClient client = cluster.client();
            for (String index : INDICES) {
                client.put("/" + index, "{'settings':{'number_of_replicas':2}}").ok();
            }
            cluster.awaitGreen();
            INDICES.forEach(index ->
                    client.put("/" + index + "/_doc/1", "{'text':'document-1'}").ok());
            client.post("/_flush").ok();
            INDICES.forEach(index ->
                    client.put("/" + index + "/_doc/2", "{'text':'document-2'}").ok());
            ClusterState state = cluster.cluster(0).service().state();
            Path data = cluster.dataFolder(DAMAGED);
            Function<String, Path> folderOf = index ->
                    data.resolve("indices").resolve(state.requireIndex(index).uuid());
            cluster.stopNode(DAMAGED);

            FileDamage.flipBitOf(FileDamage.file(folderOf.apply("flipped"), "_0\\.cfs"), "document-1");
            FileDamage.cut(FileDamage.file(folderOf.apply("cut"), "segments_.*"), 40);
            DurableFiles.delete(folderOf.apply("shardless").resolve("0"));
            DurableFiles.delete(folderOf.apply("folderless"));
            FileDamage.delete(folderOf.apply("repaired"), "_0\\.cfs");
            String group = state.routingOf("logless").shard(0).group().id();
            FileDamage.delete(data.resolve("groups").resolve(group), "log_.*");
            FileDamage.flipMiddleBit(data.resolve("state/checkpoint"));
            assertThat(check(data).damage())
                    .extracting(damage -> damage.subject().replaceAll(" in .*", ""), damage -> damage.drop() != null)
                    .contains(
                            tuple("The cluster state", false),
                            tuple("Shard [flipped][0]", true),
                            tuple("Shard [cut][0]", true),
                            tuple("Shard [logless][0]", false));
            dropDamageOf(data, "[repaired]");

            cluster.startNode(DAMAGED);
            cluster.awaitGreen();

            INDICES.forEach(index -> Eventually.holds(() -> assertHasBothDocuments(cluster.client(DAMAGED), index)));
            Eventually.holds(
                    () -> assertThat(GroupFile.read(data.resolve("state")).hasCheckpoint())
                            .isTrue());
            cluster.stopNode(DAMAGED);
            assertThat(check(data).damage()).isEmpty();
        }
    }

    private static void assertHasBothDocuments(TestClient client, String index) {
        for (int id = 1; id <= 2; id++) {
            TestClient.Response document = client.get("/" + index + "/_doc/" + id + "?preference=_only_local");
            assertThat(document.string("_source.text")).isEqualTo("document-" + id);
        }
    }

    /** A copy that has lost documents to a repair must not pass for whole. */
    private static void dropDamageOf(Path data, String subject) {
        try (DataFolder locked = DataFolder.openExisting(data)) {
            FolderCheck.run(locked).damage().stream()
                    .filter(damage -> damage.subject().contains(subject))
                    .forEach(damage -> damage.drop().accept(new DroppedFiles(locked, Instant.now())));
        }
    }

    private static FolderCheck check(Path data) {
        try (DataFolder locked = DataFolder.openExisting(data)) {
            return FolderCheck.run(locked);
        }
    }
}
