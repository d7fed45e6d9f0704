package dev.larch.server.cli;

import dev.larch.cluster.service.ClusterSettings;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs a few nodes on this machine, each a process of its own so that it can be killed to see what happens. */
@Command(
        name = "cluster",
        mixinStandardHelpOptions = true,
        sortOptions = false,
        description = "Runs a cluster on this machine, to try replicas and failover.")
final class LocalCluster implements Runnable {
    private static final int MOST_NODES = 9;
    private static final int HIGHEST_PORT = 65_535;
    private static final Duration STOP_WAIT = Duration.ofSeconds(60);

    @Parameters(paramLabel = "NODES", arity = "0..1", description = "How many nodes (default: 3).")
    private int size = 3;

    @Option(names = "--port", paramLabel = "N", description = "The first node's HTTP port (default: 9200).")
    private int port = 9200;

    @Option(names = "--transport-port", paramLabel = "N", description = "Its port for other nodes (default: 9300).")
    private int transportPort = ClusterSettings.DEFAULT_TRANSPORT_PORT;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Holds a folder for each node (default: ./data/cluster).")
    private Path data = Path.of("data", "cluster");

    @Option(names = "-E", paramLabel = "KEY=VALUE", description = "A setting for every node; may be repeated.")
    private Map<String, String> overrides = new LinkedHashMap<>();

    private final Map<Integer, Process> running = new HashMap<>();
    private final CompletableFuture<Boolean> allEnded = new CompletableFuture<>();
    private boolean stopping;

    @Override
    public void run() {
        if (size < 1 || size > MOST_NODES) {
            throw LarchException.illegalArgument("a local cluster has 1 to " + MOST_NODES + " nodes, not " + size);
        }
        if (Math.min(port, transportPort) < 1
                || Math.max(port, transportPort) + size - 1 > HIGHEST_PORT
                || Math.abs(port - transportPort) < size) {
            throw LarchException.illegalArgument(
                    "--port and --transport-port must each begin a range of " + size + " ports of its own");
        }
        Runtime.getRuntime().addShutdownHook(new Thread(this::stop, "larch-stop"));
        startMissing();
        System.out.println("Kill a node to see the others take over; Enter starts it again. Ctrl-C stops them all.");
        Thread.ofPlatform().daemon().start(() -> lines(System.in).forEach(_ -> startMissing()));
        if (!allEnded.join()) {
            throw ErrorCode.NODE_CLOSED.error("every node has ended");
        }
    }

    private synchronized void startMissing() {
        for (int number = 0; number < size && !stopping; number++) {
            if (!running.containsKey(number)) {
                start(number);
            }
        }
    }

    private void start(int number) {
        Process process;
        try {
            process = new ProcessBuilder(command(number))
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException failure) {
            throw new UncheckedIOException("cannot start " + name(number), failure);
        }
        running.put(number, process);
        System.out.println(name(number) + " | process " + process.pid() + ", http://127.0.0.1:" + (port + number));
        Thread.ofPlatform().daemon().start(() -> {
            try {
                lines(process.getInputStream()).forEach(line -> System.out.println(name(number) + " | " + line));
            } finally {
                ended(number, process.onExit().join().exitValue());
            }
        });
    }

    private synchronized void ended(int number, int status) {
        running.remove(number);
        if (!stopping) {
            System.out.println(name(number) + " | ended with status " + status);
        }
        if (running.isEmpty()) {
            allEnded.complete(stopping);
        }
    }

    private List<String> command(int number) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        command.addAll(List.of("--port", String.valueOf(port + number)));
        command.addAll(List.of("--data", data.resolve(name(number)).toString()));
        Map<String, String> settings = new LinkedHashMap<>(overrides);
        settings.put(ClusterSettings.NODE_NAME.key(), name(number));
        settings.put(ClusterSettings.TRANSPORT_PORT.key(), String.valueOf(transportPort + number));
        settings.put(ClusterSettings.SEED_HOSTS.key(), forAll(other -> "127.0.0.1:" + (transportPort + other)));
        settings.put(ClusterSettings.INITIAL_MASTERS.key(), forAll(LocalCluster::name));
        settings.forEach((key, value) -> command.addAll(List.of("-E", key + "=" + value)));
        return command;
    }

    private String forAll(IntFunction<String> text) {
        return IntStream.range(0, size).mapToObj(text).collect(Collectors.joining(","));
    }

    private static String name(int number) {
        return "node-" + (number + 1);
    }

    private static Stream<String> lines(InputStream in) {
        return new BufferedReader(new InputStreamReader(in, Charset.defaultCharset())).lines();
    }

    private void stop() {
        List<ProcessHandle> nodes;
        synchronized (this) {
            stopping = true;
            nodes = running.values().stream().map(Process::toHandle).toList();
        }
        nodes.forEach(ProcessHandle::destroy);
        allEnded.completeOnTimeout(true, nodes.isEmpty() ? 0 : STOP_WAIT.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        nodes.forEach(ProcessHandle::destroyForcibly);
    }
}
