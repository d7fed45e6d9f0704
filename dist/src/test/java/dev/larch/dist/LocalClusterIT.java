package dev.larch.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code larch cluster}, tried as the manual suggests: kill a node, watch the others take over, start it again. */
class LocalClusterIT {
    private static final int NODES = 3;
    /** Below the ports that the system hands out by itself, so that a free one stays free. */
    private static final int LOWEST_PORT = 21_000;

    private static final Pattern STARTED = Pattern.compile("\\| process (\\d+),");

    @TempDir
    Path folder;

    private int firstPort;
    private Process launcher;

    @BeforeEach
    void start() throws IOException {
        firstPort = IntStream.iterate(LOWEST_PORT, port -> port + 2 * NODES)
                .filter(first -> IntStream.range(first, first + 2 * NODES).allMatch(LocalClusterIT::isFree))
                .findFirst()
                .orElseThrow();
        List<String> words = List.of(
                Installation.LAUNCHER.toString(),
                "cluster",
                String.valueOf(NODES),
                "--port=" + firstPort,
                "--transport-port=" + (firstPort + NODES));
        launcher = Installation.command(folder, Map.of("LARCH_JAVA_OPTS", "-Xmx300m"), words)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
    }

    @AfterEach
    void killWhatIsLeft() {
        List<ProcessHandle> nodes = launcher.descendants().toList();
        launcher.destroyForcibly().onExit().join();
        nodes.forEach(ProcessHandle::destroyForcibly);
        nodes.forEach(node -> node.onExit().join());
    }

    @Test
    void theOthersTakeOverAndEnterStartsTheNodeAgain() throws IOException {
        awaitGreen();
        assertThat(curl(0, "/notes/_doc/1", "-HContent-Type: application/json", "-d", "{\"text\": \"kept\"}"))
                .contains("\"created\"");
        awaitGreen();

        ProcessHandle.of(startedNodes().getFirst()).orElseThrow().destroyForcibly();
        RunningServer.await(() -> log().contains("node-1 | ended with status"));
        RunningServer.await(() -> curl(1, "/notes/_doc/1").contains("kept"));

        launcher.getOutputStream().write('\n');
        launcher.getOutputStream().flush();
        awaitGreen();
        assertThat(curl(0, "/notes/_doc/1")).contains("kept");

        launcher.toHandle().destroy();
        launcher.onExit().join();
        assertThat(startedNodes())
                .hasSize(NODES + 1)
                .noneMatch(id -> ProcessHandle.of(id).isPresent());
    }

    private void awaitGreen() {
        String health = "/_cluster/health?wait_for_status=green&timeout=5s&wait_for_nodes=" + NODES;
        RunningServer.await(() -> {
            assertThat(launcher.isAlive()).as(log()).isTrue();
            return curl(0, health).contains("\"timed_out\":false");
        });
    }

    /** Gives no text while the node does not listen. */
    private String curl(int node, String path, String... options) {
        List<String> words = new ArrayList<>(List.of("curl", "-s", "--noproxy", "*"));
        words.addAll(List.of(options));
        words.add("http://127.0.0.1:" + (firstPort + node) + path);
        return Installation.run(folder, words.toArray(String[]::new)).output();
    }

    private List<Long> startedNodes() {
        return STARTED.matcher(log())
                .results()
                .map(match -> Long.valueOf(match.group(1)))
                .toList();
    }

    private String log() {
        return Installation.read(folder.resolve("log"));
    }

    private static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return socket.isBound();
        } catch (IOException _) {
            return false;
        }
    }
}
