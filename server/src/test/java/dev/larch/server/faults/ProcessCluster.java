package dev.larch.server.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** Three node processes that reach each other only through proxies of the test. */
public final class ProcessCluster implements AutoCloseable {
    public static final int SIZE = 3;

    private final List<LinkProxy> proxies = new ArrayList<>();
    private final List<NodeProcess> nodes = new ArrayList<>();
    private final Set<Set<Integer>> cutLinks = ConcurrentHashMap.newKeySet();
    private final Thread lastResort = new Thread(() -> nodes.forEach(NodeProcess::kill));

    public ProcessCluster(Path folder) throws IOException {
        for (int node = 0; node < SIZE; node++) {
            int to = node;
            proxies.add(new LinkProxy(from -> from != to && cutLinks.contains(Set.of(from, to))));
        }
        String seeds =
                proxies.stream().map(proxy -> "127.0.0.1:" + proxy.port()).collect(Collectors.joining(","));
        for (int node = 0; node < SIZE; node++) {
            Map<String, String> settings = Map.of(
                    "node.name",
                    TestCluster.name(node),
                    "transport.port",
                    "0",
                    "transport.publish_port",
                    String.valueOf(proxies.get(node).port()),
                    "discovery.seed_hosts",
                    seeds,
                    "cluster.initial_master_nodes",
                    "node-0,node-1,node-2");
            nodes.add(new NodeProcess(folder.resolve(TestCluster.name(node)), settings, proxies.get(node)));
        }
        Runtime.getRuntime().addShutdownHook(lastResort);
    }

    public NodeProcess node(int number) {
        return nodes.get(number);
    }

    /** Starts the nodes that are down, and lets those that are paused go on. */
    void startAll() throws IOException {
        List<CompletableFuture<Boolean>> starting = new ArrayList<>();
        for (NodeProcess node : nodes) {
            starting.add(node.revive());
        }
        starting.forEach(CompletableFuture::join);
    }

    void cut(int one, int other) {
        cutLinks.add(Set.of(one, other));
    }

    void cutOff(int node) {
        cut(node, (node + 1) % SIZE);
        cut(node, (node + 2) % SIZE);
    }

    /** Heals every link, and has every node run again. */
    void restore() throws IOException {
        heal();
        startAll();
    }

    void heal() {
        cutLinks.clear();
    }

    /** Waits until each node sees all three, every copy has started and stays where it is, and every voter votes. */
    void awaitGreen() {
        String health = "/_cluster/health?wait_for_nodes=3&wait_for_status=green&timeout=5s&master_timeout=5s"
                + "&wait_for_no_relocating_shards=true&wait_for_no_initializing_shards=true";
        Eventually.holds(() -> nodes.forEach(node -> {
            TestClient.Response response = node.client().get(health);
            assertThat(response.status())
                    .as(() -> response + "\n"
                            + node.client()
                                    .get("/_cluster/state/routing_table?local=true")
                                    .text())
                    .isEqualTo(200);
            assertThat(node.isHealing()).as("%s is healing", node.dataFolder()).isFalse();
        }));
    }

    @Override
    public void close() throws IOException {
        nodes.forEach(NodeProcess::kill);
        Runtime.getRuntime().removeShutdownHook(lastResort);
        for (LinkProxy proxy : proxies) {
            proxy.close();
        }
    }
}
