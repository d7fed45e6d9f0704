package dev.larch.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.concurrent.Surroundings;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The cluster state of a node that is alone. */
class ClusterTest {
    private record Put(String name, String value) {}

    @TempDir
    Path folder;

    private final ThreadPools pools = new ThreadPools(Settings.EMPTY);

    @AfterEach
    void close() {
        pools.close();
    }

    private Cluster start() {
        Cluster cluster = Cluster.open(
                Settings.EMPTY, folder, folder, pools, Surroundings.system(Clock.systemUTC()), Fabric.REAL);
        cluster.service().register(Put.class, (put, state) -> {
            if (put.value().isEmpty()) {
                throw LarchException.illegalArgument("no value");
            }
            return state.withEntry("test", put.name(), JsonObject.of("value", put.value()));
        });
        cluster.start();
        return cluster;
    }

    private static void put(Cluster cluster, String name, String value) {
        cluster.service().submit(new Put(name, value), ClusterService.DEFAULT_TIMEOUT);
    }

    @Test
    void changesSurviveRestartsAndCheckpointsAndOneThatFailsDisturbsNoOther() {
        ClusterState before;
        try (Cluster cluster = start()) {
            try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
                IntStream.range(0, 100)
                        .forEach(number ->
                                threads.submit(() -> put(cluster, "n" + number, "x".repeat(number % 2 * 10_000))));
            }
            put(cluster, "last", "after the checkpoint");
            before = cluster.service().state();
        }
        try (Cluster cluster = start()) {
            assertThat(cluster.service().state().section("test")).hasSize(51).isEqualTo(before.section("test"));
            assertThat(cluster.service().state().clusterUuid()).isEqualTo(before.clusterUuid());
        }
    }

    @Test
    void refusesToStartOnADamagedCheckpoint() throws IOException {
        try (Cluster cluster = start()) {
            put(cluster, "large", "x".repeat(300_000));
        }
        Path checkpoint = folder.resolve("state").resolve("checkpoint");
        byte[] bytes = Files.readAllBytes(checkpoint);
        bytes[1_000] ^= 1;
        Files.write(checkpoint, bytes);

        assertThatThrownBy(this::start).hasMessageContaining("is damaged");
    }

    @Test
    void deletesNoIndexForWantOfTheState() throws IOException {
        start().close();
        Path shard = Files.createDirectories(
                folder.resolve("indices").resolve("uuid").resolve("0"));
        DurableFiles.delete(folder.resolve("state"));

        assertThatThrownBy(this::start).hasMessageContaining("cluster state is missing");
        assertThat(shard).exists();
    }
}
