package dev.larch.server.releases;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.function.Supplier;

/**
 * A stored reindex names its remote source by host and port, and a test's ports change from run to run. So the nodes
 * get this as their HTTP proxy, which hands every request to one of them with the credentials that the job sent.
 */
final class RemoteSourceProxy implements AutoCloseable {
    private final HttpServer server;
    private final Supplier<TestClient> node;

    RemoteSourceProxy(Supplier<TestClient> node) throws IOException {
        this.node = node;
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0, "/", this::forward);
        server.start();
    }

    List<String> javaOptions() {
        return List.of(
                "-Dhttp.proxyHost=" + server.getAddress().getAddress().getHostAddress(),
                "-Dhttp.proxyPort=" + server.getAddress().getPort());
    }

    private void forward(HttpExchange exchange) throws IOException {
        try (exchange) {
            URI asked = exchange.getRequestURI();
            String target = asked.getRawPath() + (asked.getRawQuery() == null ? "" : "?" + asked.getRawQuery());
            byte[] body = exchange.getRequestBody().readAllBytes();
            // A stored job can come here while its node is still starting.
            Eventually.holds(() -> assertThat(node.get()).isNotNull());
            TestClient.Response response = node.get()
                    .withHeader(
                            "Authorization",
                            String.valueOf(exchange.getRequestHeaders().getFirst("Authorization")))
                    .sendBytes(exchange.getRequestMethod(), target, body.length == 0 ? null : body);
            exchange.getResponseHeaders().set("Content-Type", "application/json");
            exchange.sendResponseHeaders(response.status(), response.bytes().length);
            exchange.getResponseBody().write(response.bytes());
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
