package dev.larch.server;

import dev.larch.common.concurrent.Futures;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;

/** A small blocking HTTP client for tests. In bodies given as text, single quotes stand for double quotes. */
public final class TestClient {
    private static final Duration TIMEOUT = Duration.ofSeconds(90);
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();

    private final URI base;
    private final Map<String, String> headers;

    public TestClient(URI base) {
        this(base, Map.of());
    }

    private TestClient(URI base, Map<String, String> headers) {
        this.base = base;
        this.headers = headers;
    }

    public URI uri() {
        return base;
    }

    /** A client that adds a header to each request. */
    public TestClient withHeader(String name, String value) {
        Map<String, String> more = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        more.putAll(headers);
        more.put(name, value);
        return new TestClient(base, more);
    }

    public Response get(String path) {
        return send("GET", path, null);
    }

    public Response delete(String path) {
        return send("DELETE", path, null);
    }

    public Response put(String path) {
        return send("PUT", path, null);
    }

    public Response post(String path) {
        return send("POST", path, null);
    }

    public Response put(String path, String body) {
        return send("PUT", path, body.replace('\'', '"'));
    }

    public Response post(String path, String body) {
        return send("POST", path, body.replace('\'', '"'));
    }

    /** Sends the body exactly as given. A failure to connect is an {@link UncheckedIOException}. */
    public Response send(String method, String path, String body) {
        return sendBytes(method, path, body == null ? null : body.getBytes(StandardCharsets.UTF_8));
    }

    public Response sendBytes(String method, String path, byte[] body) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(base + path)).timeout(TIMEOUT);
        if (body == null) {
            request.method(method, HttpRequest.BodyPublishers.noBody());
        } else {
            request.method(method, HttpRequest.BodyPublishers.ofByteArray(body));
            request.header("Content-Type", "application/json");
        }
        headers.forEach(request::setHeader);
        try {
            HttpResponse<byte[]> response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
            return new Response(method + " " + path, response.statusCode(), response.headers(), response.body());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        } catch (InterruptedException _) {
            throw Futures.interrupted();
        }
    }

    /** What the server answered. */
    public record Response(String request, int status, HttpHeaders headers, byte[] bytes) {
        /** Fails the test unless the status is 2xx. */
        public Response ok() {
            if (status / 100 != 2) {
                throw new AssertionError(this);
            }
            return this;
        }

        public String text() {
            return new String(bytes, StandardCharsets.UTF_8);
        }

        public JsonObject json() {
            return JsonText.parseObject(bytes);
        }

        public String header(String name) {
            return headers.firstValue(name).orElse(null);
        }

        /** The value at a dotted path such as {@code hits.hits.0._id}, or a JSON null. */
        public Json at(String path) {
            return JsonPaths.find(JsonText.parse(bytes), path);
        }

        public String string(String path) {
            return present(path).asString(path);
        }

        public long number(String path) {
            return present(path).asLong(path);
        }

        public boolean bool(String path) {
            return present(path).asBoolean(path);
        }

        private Json present(String path) {
            Json value = at(path);
            if (value.isNull()) {
                throw new AssertionError("no [" + path + "] in " + this);
            }
            return value;
        }

        @Override
        public String toString() {
            String text = text();
            return request + " gave " + status + " " + text.substring(0, Math.min(text.length(), 700));
        }
    }
}
