package dev.larch.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.concurrent.Futures;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The packaged launcher, serving on a free port with its data in a folder of the test's. */
final class RunningServer implements AutoCloseable {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final Duration PATIENCE = Duration.ofMinutes(4);

    private final Process process;
    private final Path log;
    private final URI uri;

    RunningServer(Path launcher, Path folder, Map<String, String> environment, String... arguments) throws IOException {
        List<String> words = new ArrayList<>(List.of(launcher.toString(), "--port", "0"));
        words.addAll(List.of(arguments));
        log = Files.createTempFile(folder, "server-", ".log");
        process = Installation.command(folder, environment, words)
                .redirectOutput(log.toFile())
                .start();
        await(() -> !process.isAlive() || log().contains(" with its data in "));
        Matcher serving = Pattern.compile("serves (\\S+)").matcher(log());
        assertThat(serving.find()).as(log()).isTrue();
        uri = URI.create(serving.group(1));
    }

    static RunningServer start(Path folder, String... arguments) throws IOException {
        return new RunningServer(Installation.LAUNCHER, folder, Map.of(), arguments);
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    static void await(BooleanSupplier condition) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(deadline - System.nanoTime())
                    .as("the wait's remaining time")
                    .isPositive();
            Futures.sleep(Duration.ofMillis(50));
        }
    }

    URI uri() {
        return uri;
    }

    Process process() {
        return process;
    }

    String log() {
        return Installation.read(log);
    }

    /** In the body, single quotes stand for double quotes. */
    HttpResponse<String> send(String method, String path, String body) {
        HttpRequest request = HttpRequest.newBuilder(uri.resolve(path))
                .timeout(PATIENCE)
                .header("Content-Type", "application/json")
                .method(method, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')))
                .build();
        return HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
    }

    /** Fails the test unless the request succeeds. */
    JsonObject call(String method, String path, String body) {
        HttpResponse<String> response = send(method, path, body);
        assertThat(response.statusCode()).as(response.body()).isBetween(200, 299);
        return JsonText.parseObject(response.body());
    }

    /** After a refresh; an index that does not exist yet has none. */
    long count(String index, String query) {
        call("POST", "/_refresh", "");
        return call("GET", "/" + index + "/_count?ignore_unavailable=true&q=" + query, "")
                .fields("reply")
                .longValue("count", 0);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
