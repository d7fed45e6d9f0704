package dev.larch.node.jobs.feed;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Wildcards;
import dev.larch.node.jobs.spec.JobSource;
import dev.larch.node.jobs.spec.RemoteServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Scrolls through another server over HTTP, in the form that its version of Elasticsearch understands. */
public final class RemoteScroller implements ScrollFeed.Scroller {
    public static final Setting<List<String>> ALLOWED_HOSTS = Setting.list("reindex.remote.whitelist")
            .describe("The `host:port` patterns that a reindex may read from. None by default.");

    private static final Logger LOG = LoggerFactory.getLogger(RemoteScroller.class);
    private static final int MAX_REPLY_BYTES = 100 << 20;
    private static final int MAX_QUOTED_CHARS = 2000;

    private final RemoteServer server;
    private final JobSource source;
    private int majorVersion;

    public RemoteScroller(RemoteServer server, JobSource source, Settings nodeSettings) {
        requireAllowed(server, nodeSettings);
        this.server = server;
        this.source = source;
    }

    public static void requireAllowed(RemoteServer server, Settings nodeSettings) {
        if (!Wildcards.matchesAny(ALLOWED_HOSTS.get(nodeSettings), server.hostAndPort())) {
            throw LarchException.illegalArgument(
                    "[" + server.hostAndPort() + "] not whitelisted in " + ALLOWED_HOSTS.key());
        }
    }

    @Override
    public JsonObject start() {
        JsonFields version = send("GET", "/", null).object("version").fields("version");
        // OpenSearch counts from 1 again, and speaks as Elasticsearch 7 does.
        majorVersion = version.has("distribution")
                ? 7
                : Scalars.parseNumber(version.requiredString("number").split("\\.")[0], "version")
                        .intValue();
        JsonObject.Builder body = source.searchBody().toBuilder();
        if (majorVersion < 2) {
            body.put("fields", List.of("_source", "_routing", "_parent", "_ttl", "_timestamp"));
        } else if (source.sort() == null) {
            body.put("sort", List.of("_doc"));
        }
        String types = source.types().isEmpty() ? "" : segment(source.types());
        return send(
                "POST",
                segment(source.indices().expressions()) + types + "/_search?scroll=" + keepAlive(),
                body.build());
    }

    @Override
    public JsonObject next(String scrollId) {
        // Before 2.0 the body is the bare id.
        return majorVersion < 2
                ? exchange(
                        "POST",
                        "/_search/scroll?scroll=" + keepAlive(),
                        scrollId.getBytes(StandardCharsets.UTF_8),
                        true)
                : exchange(
                        "POST",
                        "/_search/scroll",
                        JsonText.bytes(JsonObject.of("scroll", keepAlive()).with("scroll_id", scrollId)),
                        true);
    }

    @Override
    public void clear(String scrollId) {
        try {
            if (majorVersion < 2) {
                send("DELETE", "/_search/scroll/" + encode(scrollId), null);
            } else {
                send("DELETE", "/_search/scroll", JsonObject.of("scroll_id", List.of(scrollId)));
            }
        } catch (LarchException failure) {
            LOG.debug("The scroll on {} is left to time out", server, failure);
        }
    }

    private String keepAlive() {
        return source.keepAlive().toMillis() + "ms";
    }

    private static String segment(List<String> names) {
        return "/" + names.stream().map(RemoteScroller::encode).collect(Collectors.joining(","));
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }

    private JsonObject send(String method, String target, @Nullable JsonObject body) {
        return exchange(method, target, body == null ? null : JsonText.bytes(body), false);
    }

    /**
     * Redirects are not followed: they could lead to a host that is not on the list.
     *
     * @param once whether the request must not be sent again when its connection drops, as the JDK otherwise does
     */
    private JsonObject exchange(String method, String target, byte @Nullable [] body, boolean once) {
        try {
            HttpURLConnection connection = (HttpURLConnection)
                    URI.create(server.base() + target).toURL().openConnection();
            connection.setInstanceFollowRedirects(false);
            connection.setRequestMethod(method);
            connection.setConnectTimeout(Math.clamp(server.connectTimeout().toMillis(), 0, Integer.MAX_VALUE));
            connection.setReadTimeout(Math.clamp(server.socketTimeout().toMillis(), 0, Integer.MAX_VALUE));
            connection.setRequestProperty("Accept", "application/json");
            server.headers().forEach(connection::setRequestProperty);
            if (body != null) {
                connection.setDoOutput(true);
                connection.setRequestProperty("Content-Type", "application/json");
                if (once) {
                    connection.setFixedLengthStreamingMode(body.length);
                }
                try (OutputStream out = connection.getOutputStream()) {
                    out.write(body);
                }
            }
            return read(connection);
        } catch (ConnectException | UnknownHostException failure) {
            throw ErrorCode.CONNECT.error("cannot reach " + server + ": " + failure.getMessage());
        } catch (IOException failure) {
            String consequence = once ? "; the page cannot be asked for again, so the copy is not whole" : "";
            throw ErrorCode.CONNECT.error("the request to " + server + " failed: " + failure + consequence);
        }
    }

    private JsonObject read(HttpURLConnection connection) throws IOException {
        int status = connection.getResponseCode();
        try (InputStream stream = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
            byte[] bytes = stream == null ? new byte[0] : stream.readNBytes(MAX_REPLY_BYTES + 1);
            if (bytes.length > MAX_REPLY_BYTES) {
                throw LarchException.illegalArgument(
                        "Remote responded with a chunk that was too large. Use a smaller batch size.");
            }
            if (status != 200) {
                String text = new String(bytes, 0, Math.min(bytes.length, MAX_QUOTED_CHARS), StandardCharsets.UTF_8);
                throw ErrorCode.STATUS
                        .error(server + " answered " + status + ", body=" + text)
                        .withStatus(status < 400 ? 502 : status);
            }
            return ScrollPages.parse(bytes);
        }
    }
}
