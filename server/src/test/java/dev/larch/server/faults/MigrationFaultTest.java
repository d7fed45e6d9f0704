package dev.larch.server.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.concurrent.Futures;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Migrations under writes, deletes and searches. {@code -Dseed} moves the points at which nodes are killed. */
@Tag("slow")
class MigrationFaultTest {
    private static final List<String> ANY_COPY = List.of("_local");

    private final long seed = Long.getLong("seed", 1);
    private final Random random = new Random(seed);

    @TempDir
    Path folder;

    private static String start(TestClient client, String plan, int rate) {
        return client.post("/products/_migrate?wait_for_completion=false&requests_per_second=" + rate, plan)
                .ok()
                .string("task");
    }

    private static TestClient.Response awaitResult(Supplier<TestClient> clients, String task) {
        Eventually.holds(
                () -> assertThat(clients.get().get("/_tasks/" + task).ok().bool("completed"))
                        .isTrue());
        return clients.get().get("/_tasks/" + task).ok();
    }

    @Test
    void nothingFailsThroughACancelAMisfitAndAPause() {
        try (Larch larch = Larch.builder().temporary().start()) {
            TestClient client = new TestClient(larch.uri());
            try (MigrationWorkload workload = new MigrationWorkload(() -> client, 0, seed)) {
                String cancelled = start(client, MigrationWorkload.PLAN, 10);
                assertThat(client.post("/products/_migrate", "{}").string("error.reason"))
                        .contains(cancelled);
                client.post("/_tasks/" + cancelled + "/_cancel").ok();
                assertThat(awaitResult(() -> client, cancelled).bool("response.migrated"))
                        .isFalse();

                String stopped = start(client, MigrationWorkload.PLAN, 10);
                client.put("/products/_doc/late", "{\"price\":\"free\"}").ok();
                client.post("/_reindex/" + stopped + "/_rethrottle?requests_per_second=-1")
                        .ok();
                assertThat(awaitResult(() -> client, stopped).string("response.failures.0.id"))
                        .isEqualTo("late");
                client.delete("/products/_doc/late").ok();

                String task = start(client, MigrationWorkload.PLAN, 100);
                client.post("/_tasks/" + task + "/_pause").ok();
                client.post("/_reindex/" + task + "/_rethrottle?requests_per_second=-1")
                        .ok();
                workload.awaitWrites(100);
                assertThat(client.get("/_tasks/" + task).bool("task.status.paused"))
                        .isTrue();
                client.post("/_tasks/" + task + "/_resume").ok();
                assertThat(awaitResult(() -> client, task).bool("response.migrated"))
                        .isTrue();
                for (int again = 0; again < 3; again++) {
                    assertThat(client.post("/products/_migrate", "{}").ok().bool("migrated"))
                            .isTrue();
                }
                workload.verify(ANY_COPY);
                assertThat(workload.refusals()).isEmpty();
            }
        }
    }

    @Test
    void oneNodeIsKilledAtRandomPoints() throws IOException {
        try (LinkProxy unused = new LinkProxy(_ -> false)) {
            NodeProcess node = new NodeProcess(folder, Map.of(), unused);
            try {
                node.start().join();
                migrateWithKills(List.of(node), 0, () -> {}, ANY_COPY);
            } finally {
                node.kill();
            }
        }
    }

    @Test
    void threeNodesAreKilledAtRandomPoints() throws IOException {
        try (ProcessCluster cluster = new ProcessCluster(folder)) {
            cluster.startAll();
            cluster.awaitGreen();
            List<String> eachNode = Stream.of(0, 1, 2)
                    .map(node -> "_prefer_nodes:"
                            + cluster
                                    .node(node)
                                    .client()
                                    .get("/_cluster/state/nodes")
                                    .json()
                                    .object("nodes")
                                    .keys()
                                    .stream()
                                    .sorted()
                                    .toList()
                                    .get(node))
                    .toList();
            migrateWithKills(
                    List.of(cluster.node(0), cluster.node(1), cluster.node(2)), 1, cluster::awaitGreen, eachNode);
        }
    }

    /** One kill comes while documents are copied, and one about when the shards switch. */
    private void migrateWithKills(
            List<NodeProcess> nodes, int replicas, Runnable awaitRecovery, List<String> preferences)
            throws IOException {
        Supplier<TestClient> clients = () -> {
            List<TestClient> running = nodes.stream()
                    .map(NodeProcess::client)
                    .filter(Objects::nonNull)
                    .toList();
            return running.isEmpty()
                    ? null
                    : running.get(ThreadLocalRandom.current().nextInt(running.size()));
        };
        try (MigrationWorkload workload = new MigrationWorkload(clients, replicas, seed)) {
            awaitRecovery.run();
            String task = start(clients.get(), MigrationWorkload.PLAN, 30);
            workload.awaitWrites(random.nextInt(60));
            killAndRestart(nodes, awaitRecovery);
            Eventually.holds(() -> clients.get()
                    .post("/_reindex/" + task + "/_rethrottle?requests_per_second=-1")
                    .ok());
            Eventually.holds(
                    () -> assertThat(clients.get().get("/_tasks/" + task).ok().text())
                            .containsAnyOf("switching", "finishing", "\"completed\":true"));
            Futures.sleep(Duration.ofMillis(random.nextInt(100)));
            killAndRestart(nodes, awaitRecovery);
            TestClient.Response result = awaitResult(clients, task);
            assertThat(result.text()).contains("\"migrated\":true");
            workload.awaitWrites(30);
            workload.verify(preferences);
        }
    }

    private void killAndRestart(List<NodeProcess> nodes, Runnable awaitRecovery) throws IOException {
        NodeProcess node = nodes.get(random.nextInt(nodes.size()));
        node.kill();
        node.start().join();
        awaitRecovery.run();
    }
}
