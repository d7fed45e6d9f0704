package dev.larch.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.Cluster;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.common.settings.Settings;
import dev.larch.server.embed.Larch;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;

/** Nodes of one cluster inside this JVM, named {@code node-0} and so on. A restarted node gets new ports. */
public final class TestCluster implements AutoCloseable {
    /** Ratis tells much at the level of information, and warns of each attempt to reach a node that a test has stopped. */
    static {
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.org.apache.ratis", "error");
    }

    private final Path folder;
    private final Settings common;
    private final Map<Integer, Larch> running = new ConcurrentSkipListMap<>();

    /** A cluster in the folder that has no nodes yet. The first to start must be node 0, which founds it. */
    public TestCluster(Path folder, Settings common) {
        this.folder = folder;
        this.common = common;
    }

    /** Returns once all nodes have joined. */
    public static TestCluster start(Path folder, int size, Settings common) {
        TestCluster cluster = new TestCluster(folder, common);
        try {
            IntStream.range(0, size).forEach(cluster::startNode);
            cluster.awaitNodes();
            return cluster;
        } catch (RuntimeException | AssertionError failure) {
            cluster.close();
            throw failure;
        }
    }

    public static String name(int node) {
        return "node-" + node;
    }

    public Path dataFolder(int node) {
        return folder.resolve(name(node));
    }

    public void startNode(int node) {
        startNode(node, Settings.EMPTY);
    }

    public void startNode(int node, Settings own) {
        List<String> seeds = running.values().stream()
                .map(larch -> larch.node().cluster().localNode().transportAddress())
                .toList();
        Larch larch = Larch.builder()
                .port(0)
                .data(dataFolder(node))
                .setting("node.name", name(node))
                .setting("transport.port", 0)
                .setting("discovery.seed_hosts", seeds)
                .setting("cluster.initial_master_nodes", name(0))
                .settings(common)
                .settings(own)
                .start();
        running.put(node, larch);
    }

    public void stopNode(int node) {
        running.remove(node).close();
    }

    public Set<Integer> runningNodes() {
        return new TreeSet<>(running.keySet());
    }

    public Larch larch(int node) {
        return running.get(node);
    }

    public Cluster cluster(int node) {
        return larch(node).node().cluster();
    }

    public TestClient client(int node) {
        return new TestClient(larch(node).uri());
    }

    /** A client of the running node with the lowest number. */
    public TestClient client() {
        return client(runningNodes().iterator().next());
    }

    /** Waits until every running node has a master, and sees exactly the running nodes. */
    public void awaitNodes() {
        Eventually.holds(() -> {
            List<ClusterNode> expected = runningNodes().stream()
                    .map(node -> cluster(node).localNode())
                    .toList();
            for (int node : runningNodes()) {
                ClusterService service = cluster(node).service();
                assertThat(service.masterId()).as("master of " + name(node)).isNotNull();
                assertThat(service.state().nodes().values()).containsExactlyInAnyOrderElementsOf(expected);
            }
        });
    }

    /** Waits until every copy has started and none is moving. */
    public void awaitGreen() {
        awaitNodes();
        TestClient.Response health = client().get("/_cluster/health?wait_for_status=green&timeout=60s"
                + "&wait_for_no_relocating_shards=true&wait_for_no_initializing_shards=true");
        assertThat(health.status())
                .as(
                        "%s%n%s",
                        health,
                        cluster(runningNodes().iterator().next())
                                .service()
                                .state()
                                .routing())
                .isEqualTo(200);
    }

    @Override
    public void close() {
        try (ExecutorService closing = Executors.newCachedThreadPool()) {
            runningNodes().forEach(node -> closing.execute(() -> stopNode(node)));
        }
    }
}
