package dev.larch.server.releases;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import dev.larch.server.faults.Launch;
import dev.larch.server.faults.NodeProcess;
import dev.larch.server.faults.ProcessCluster;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.lucene.util.IOUtils;

/** Node processes on a folder that holds their data, their config folder and their snapshots. Closing kills them. */
final class Installation implements AutoCloseable {
    static final Path RELEASES = Path.of("..", "releases");
    static final String PASSWORD = "kept-for-good";

    /** The installations that are kept of each release. */
    enum Layout {
        ONE_NODE("one-node.zip"),
        THREE_NODES("three-nodes.zip");

        final String fileName;

        Layout(String fileName) {
            this.fileName = fileName;
        }
    }

    private final List<NodeProcess> nodes;
    private final ProcessCluster cluster;
    private final RemoteSourceProxy proxy = new RemoteSourceProxy(this::client);

    /** The plugin's jar comes first, so that its classes hide those that this build compiled from the same source. */
    Installation(Layout layout, Path folder, Path plugin, String classPath) throws IOException {
        if (layout == Layout.ONE_NODE) {
            String name = TestCluster.name(0);
            cluster = null;
            nodes = List.of(new NodeProcess(folder.resolve(name), Map.of("node.name", name), _ -> {}));
        } else {
            cluster = new ProcessCluster(folder);
            nodes = IntStream.range(0, ProcessCluster.SIZE)
                    .mapToObj(cluster::node)
                    .toList();
        }
        Launch launch = new Launch(
                plugin.toAbsolutePath() + File.pathSeparator + classPath,
                proxy.javaOptions(),
                List.of("--config=" + configFile(folder), "-Epath.repo=" + folder.resolve("repositories")),
                client -> as("root", client));
        nodes.forEach(node -> node.launchWith(launch));
    }

    static Path configFile(Path folder) {
        return folder.resolve("config").resolve("larch.yml");
    }

    static TestClient as(String user, TestClient client) {
        byte[] credentials = (user + ":" + PASSWORD).getBytes(StandardCharsets.UTF_8);
        return client.withHeader("Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials));
    }

    void start() throws IOException {
        List<CompletableFuture<Boolean>> starting = new ArrayList<>();
        for (NodeProcess node : nodes) {
            starting.add(node.start());
        }
        starting.forEach(CompletableFuture::join);
        awaitShards();
    }

    /** Waits until every copy that has a node to go to has started. */
    void awaitShards() {
        String health = "/_cluster/health?timeout=5s&wait_for_no_initializing_shards=true&wait_for_nodes="
                + nodes.size() + "&wait_for_no_relocating_shards=true&wait_for_status="
                + (cluster == null ? "yellow" : "green");
        Eventually.holds(() -> clients()
                .forEach(client -> assertThat(client.get(health).status())
                        .as(() -> client.get("/_cat/shards?local=true").text())
                        .isEqualTo(200)));
    }

    /** A superuser's client of the first node. */
    TestClient client() {
        return nodes.getFirst().client();
    }

    List<TestClient> clients() {
        return nodes.stream().map(NodeProcess::client).toList();
    }

    void kill() {
        nodes.parallelStream().forEach(NodeProcess::kill);
    }

    @Override
    public void close() throws IOException {
        kill();
        IOUtils.close(proxy::close, cluster == null ? null : cluster::close);
    }
}
