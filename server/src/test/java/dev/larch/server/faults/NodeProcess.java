package dev.larch.server.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.TestClient;
import dev.larch.server.cli.Main;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A node in a process of its own, which the test can kill, pause and start again. */
public final class NodeProcess {
    private static final Pattern HTTP = Pattern.compile("serves (http://\\S+)");
    private static final Pattern TRANSPORT = Pattern.compile("Listening for other nodes on \\S+:(\\d+)");
    private static final Pattern ABSTAINS = Pattern.compile("This node does not vote for ");
    private static final Pattern HEALED = Pattern.compile("and votes again|no longer needs its log");

    private final Path folder;
    private final Map<String, String> settings;
    private final IntConsumer onTransportPort;
    private final AtomicInteger abstentions = new AtomicInteger();
    private volatile Launch launch = Launch.THIS_BUILD;
    private volatile Process process;
    private volatile TestClient client;
    private volatile boolean paused;

    NodeProcess(Path folder, Map<String, String> settings, LinkProxy proxy) {
        this(folder, settings, proxy::forwardTo);
    }

    /** The listener is told the port for other nodes, and 0 when the node goes down. */
    public NodeProcess(Path folder, Map<String, String> settings, IntConsumer onTransportPort) {
        this.folder = folder;
        this.settings = settings;
        this.onTransportPort = onTransportPort;
    }

    /** Holds from the next start. */
    public void launchWith(Launch other) {
        launch = other;
    }

    /** Null while the node is down. */
    public TestClient client() {
        return client;
    }

    Path dataFolder() {
        return folder.resolve("data");
    }

    boolean isDown() {
        return client == null;
    }

    /** Whether the node has said that one of its logs is damaged, and not yet that it has healed. */
    boolean isHealing() {
        return abstentions.get() > 0;
    }

    boolean isPaused() {
        return paused;
    }

    /** Starts the node if the test has ended it, or lets it go on if it is paused. Completes when it serves. */
    CompletableFuture<Boolean> revive() throws IOException {
        if (paused) {
            resume();
        }
        return isDown() ? start() : CompletableFuture.completedFuture(true);
    }

    /** Completes when the node serves. */
    public CompletableFuture<Boolean> start(String... javaOptions) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx384m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "--enable-native-access=ALL-UNNAMED",
                "--sun-misc-unsafe-memory-access=allow",
                "-Dorg.slf4j.simpleLogger.log.org.apache.ratis=warn",
                "-cp",
                launch.classPath(),
                Main.class.getName(),
                "--port=0",
                "--data=" + dataFolder()));
        command.addAll(1, List.of(javaOptions));
        command.addAll(1, launch.javaOptions());
        command.addAll(launch.arguments());
        settings.forEach((key, value) -> command.add("-E" + key + "=" + value));
        Files.createDirectories(folder);
        Process started = new ProcessBuilder(command).redirectErrorStream(true).start();
        process = started;
        abstentions.set(0);
        CompletableFuture<Boolean> serving = new CompletableFuture<>();
        Thread.ofPlatform().daemon().start(() -> readOutput(started, serving));
        return serving;
    }

    private void readOutput(Process source, CompletableFuture<Boolean> serving) {
        Path log = folder.resolve("log");
        try (BufferedReader lines = source.inputReader()) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                Files.writeString(log, line + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
                Matcher transport = TRANSPORT.matcher(line);
                Matcher http = HTTP.matcher(line);
                if (transport.find()) {
                    onTransportPort.accept(Integer.parseInt(transport.group(1)));
                } else if (http.find()) {
                    client = launch.login().apply(new TestClient(URI.create(http.group(1))));
                    serving.complete(true);
                } else if (ABSTAINS.matcher(line).find()) {
                    abstentions.incrementAndGet();
                } else if (HEALED.matcher(line).find()) {
                    abstentions.decrementAndGet();
                }
            }
        } catch (IOException failure) {
            serving.completeExceptionally(failure);
        }
        serving.completeExceptionally(new AssertionError("the node ended before it served; see " + log));
    }

    public void kill() {
        end(ProcessHandle::destroyForcibly);
    }

    void shutDown() {
        end(ProcessHandle::destroy);
    }

    private void end(Consumer<ProcessHandle> how) {
        client = null;
        paused = false;
        onTransportPort.accept(0);
        if (process != null) {
            how.accept(process.toHandle());
            process.onExit().join();
        }
    }

    void pause() throws IOException {
        signal("STOP");
        paused = true;
    }

    void resume() throws IOException {
        signal("CONT");
        paused = false;
    }

    private void signal(String name) throws IOException {
        Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start();
        assertThat(kill.onExit().join().exitValue()).isZero();
    }
}
