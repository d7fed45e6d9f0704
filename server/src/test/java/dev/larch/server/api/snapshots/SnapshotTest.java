package dev.larch.server.api.snapshots;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.Json;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnapshotTest {
    private static final String REPOSITORY = "/_snapshot/backups";
    private static final String SLOW = "\"max_snapshot_bytes_per_sec\":\"4kb\"";

    @TempDir
    Path folder;

    private Larch larch;
    private TestClient client;

    @BeforeEach
    void start() {
        open("first");
        register("\"chunk_size\":\"2kb\"");
        client.put("/trees", "{\"settings\":{\"number_of_replicas\":0}}").ok();
        addDocuments(0, 200);
    }

    @AfterEach
    void stop() {
        larch.close();
    }

    private void open(String data) {
        larch = Larch.builder()
                .port(0)
                .data(folder.resolve(data))
                .setting("path.repo", folder.resolve("repo").toString())
                .start();
        client = new TestClient(larch.uri());
    }

    private void register(String options) {
        client.put(REPOSITORY, "{\"type\":\"fs\",\"settings\":{\"location\":\"backups\"," + options + "}}")
                .ok();
    }

    private void addDocuments(int from, int to) {
        Random random = new Random(from);
        String bulk = IntStream.range(from, to)
                .mapToObj(number -> "{\"index\":{\"_id\":\"%d\"}}\n{\"number\":%d,\"noise\":\"%s\"}\n"
                        .formatted(number, number, new BigInteger(400, random).toString(36)))
                .collect(Collectors.joining());
        assertThat(client.post("/trees/_bulk", bulk).bool("errors")).isFalse();
    }

    private void take(String name) {
        assertThat(client.put(REPOSITORY + "/" + name + "?wait_for_completion=true")
                        .string("snapshot.state"))
                .isEqualTo("SUCCESS");
    }

    private TestClient.Response restore(String name) {
        String rename = "{\"indices\":\"trees\",\"rename_pattern\":\".+\",\"rename_replacement\":\"" + name + "\"}";
        return client.post(REPOSITORY + "/" + name + "/_restore?wait_for_completion=true", rename)
                .ok();
    }

    private long restoredCount(String name) {
        assertThat(restore(name).number("snapshot.shards.failed")).isZero();
        return client.get("/" + name + "/_count").number("count");
    }

    /** Returns while a snapshot of thousands of further documents is in the middle of its copying. */
    private void beginSlowSnapshot() {
        addDocuments(200, 3000);
        register("\"chunk_size\":\"2kb\"," + SLOW);
        client.put(REPOSITORY + "/slow").ok();
        Eventually.holds(
                () -> assertThat(client.get("/_snapshot/_status").number("snapshots.0.stats.processed.size_in_bytes"))
                        .isPositive());
    }

    private List<Path> files(String under) throws IOException {
        Path root = folder.resolve("repo/backups").resolve(under);
        try (Stream<Path> paths = Files.exists(root) ? Files.walk(root) : Stream.empty()) {
            return paths.filter(Files::isRegularFile).sorted().toList();
        }
    }

    @Test
    void aMigrationDoesNotSwitchUnderASnapshot() {
        register(SLOW);
        client.put(REPOSITORY + "/slow").ok();
        String change = "{'properties': {'added': {'type': 'keyword'}}}";
        String job = client.post("/trees/_migrate?wait_for_completion=false", change)
                .ok()
                .string("task");
        client.get("/_tasks/" + job + "?wait_for_completion=true&timeout=1s");
        boolean switched = client.get("/trees/_mapping").text().contains("added");
        boolean copying =
                client.get(REPOSITORY + "/slow").string("snapshots.0.state").equals("IN_PROGRESS");
        assertThat(switched && copying).isFalse();
        client.delete(REPOSITORY + "/slow").ok();
        assertThat(client.get("/_tasks/" + job + "?wait_for_completion=true")
                        .ok()
                        .at("error"))
                .isEqualTo(Json.NULL);
        assertThat(client.get("/trees/_mapping").text()).contains("added");
    }

    @Test
    void anotherClusterRestoresFromAReadOnlyRepository() {
        take("one");
        larch.close();
        open("second");
        register("\"readonly\":true");
        assertThat(restoredCount("one")).isEqualTo(200);
        assertThat(client.delete(REPOSITORY + "/one").string("error.reason")).contains("readonly");
        larch.close();
        open("second");
        assertThat(client.get("/one/_count").number("count")).isEqualTo(200);
    }

    @Test
    void aSnapshotTakenDuringWritesHoldsAllThatWasAcknowledgedAndNoGaps() {
        AtomicInteger written = new AtomicInteger(200);
        AtomicBoolean writing = new AtomicBoolean(true);
        CompletableFuture<Void> writer = CompletableFuture.runAsync(
                () -> {
                    while (writing.get()) {
                        addDocuments(written.get(), written.get() + 1);
                        written.incrementAndGet();
                    }
                },
                Thread.ofVirtual()::start);
        Eventually.holds(() -> assertThat(written.get()).isGreaterThan(210));
        int acknowledged = written.get();
        take("busy");
        writing.set(false);
        writer.join();
        long count = restoredCount("busy");
        assertThat(count).isGreaterThanOrEqualTo(acknowledged);
        assertThat(client.get("/busy/_search?sort=number:desc&size=1").number("hits.hits.0._source.number"))
                .isEqualTo(count - 1);
    }

    @Test
    void anAbortedSnapshotLeavesTheRepositoryAsItWas() throws IOException {
        take("one");
        List<Path> blobs = files("blobs");
        List<Path> snapshots = files("snapshots");
        beginSlowSnapshot();
        assertThat(client.delete("/trees").string("error.type")).isEqualTo("snapshot_in_progress_exception");
        assertThat(client.delete(REPOSITORY).status()).isEqualTo(409);
        assertThat(client.put(REPOSITORY + "/slow").string("error.reason")).contains("in-progress");
        client.delete(REPOSITORY + "/slow").ok();
        assertThat(files("blobs")).isEqualTo(blobs);
        assertThat(files("snapshots")).isEqualTo(snapshots);
        assertThat(restoredCount("one")).isEqualTo(200);
        client.delete(REPOSITORY + "/one").ok();
        assertThat(files("blobs")).isEmpty();
    }

    @Test
    void aSnapshotCutShortByARestartIsListedAsFailedAndHarmsNoOther() {
        take("one");
        beginSlowSnapshot();
        larch.close();
        open("first");
        Eventually.holds(() -> assertThat(client.get(REPOSITORY + "/slow").string("snapshots.0.state"))
                .isEqualTo("FAILED"));
        client.post(REPOSITORY + "/_cleanup").ok();
        assertThat(restoredCount("one")).isEqualTo(200);
        client.delete("/trees").ok();
    }

    @Test
    void aDeletionCutShortLeavesOnlyGarbage() throws IOException {
        take("one");
        Path info = files("snapshots").getLast();
        addDocuments(200, 300);
        client.post("/trees/_forcemerge?max_num_segments=1").ok();
        take("two");
        Files.delete(info);
        assertThat(client.post(REPOSITORY + "/_cleanup").number("results.deleted_blobs"))
                .isGreaterThan(1);
        assertThat(restoredCount("two")).isEqualTo(300);
    }

    @Test
    void aDamagedBlobFailsTheRestoreWithItsName() throws IOException {
        take("one");
        Path blob = files("blobs").getFirst();
        byte[] bytes = Files.readAllBytes(blob);
        bytes[bytes.length / 2] ^= 1;
        Files.write(blob, bytes);
        assertThat(restore("one").number("snapshot.shards.failed")).isEqualTo(1);
        assertThat(client.get("/_cluster/allocation/explain").string("unassigned_info.details"))
                .contains("does not match its checksum");
    }

    @Test
    void aDamagedListStopsTheSweepUntilItsSnapshotIsDeleted() throws IOException {
        take("one");
        Path contents = files("snapshots").getFirst();
        take("two");
        List<Path> blobs = files("blobs");
        Files.write(contents, new byte[] {1, 2, 3});
        assertThat(client.post(REPOSITORY + "/_cleanup").string("error.reason")).contains("damaged");
        assertThat(files("blobs")).isEqualTo(blobs);
        client.delete(REPOSITORY + "/one").ok();
        assertThat(restoredCount("two")).isEqualTo(200);
    }

    @Test
    void anUnassignedShardNeedsAPartialSnapshotAndAPartialRestore() {
        client.put("/nowhere?wait_for_active_shards=0", "{\"settings\":{\"routing.allocation.require.rack\":\"none\"}}")
                .ok();
        assertThat(client.put(REPOSITORY + "/whole").string("error.reason"))
                .contains("don't have primary shards [nowhere]");
        assertThat(client.put(REPOSITORY + "/part?wait_for_completion=true", "{\"partial\":true}")
                        .string("snapshot.state"))
                .isEqualTo("PARTIAL");
        client.delete("/nowhere").ok();
        String request =
                "{\"indices\":\"nowhere\",\"ignore_index_settings\":\"index.routing.allocation.*\",\"partial\":%s}";
        assertThat(client.post(REPOSITORY + "/part/_restore", request.formatted(false))
                        .string("error.reason"))
                .contains("wasn't fully snapshotted");
        client.post(REPOSITORY + "/part/_restore", request.formatted(true)).ok();
        assertThat(client.get("/nowhere/_count").number("count")).isZero();
    }

    @Test
    void aNewerFormatIsRefused() throws IOException {
        Files.writeString(folder.resolve("repo/backups/larch-repository.json"), "{\"format\":2}");
        assertThat(client.get(REPOSITORY + "/_all").string("error.reason")).contains("format [2]");
    }
}
