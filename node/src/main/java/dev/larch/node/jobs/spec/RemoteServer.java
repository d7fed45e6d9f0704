package dev.larch.node.jobs.spec;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.unit.Durations;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Another server to reindex from. {@code headers} include the credentials, so it is never printed. */
public record RemoteServer(URI base, Map<String, String> headers, Duration socketTimeout, Duration connectTimeout) {
    private static final String DEFAULT_TIMEOUT = "30s";

    static RemoteServer parse(JsonObject json, JsonObject secrets) {
        JsonFields fields = json.deepMerge(secrets).fields("remote");
        URI base = parseHost(fields.string("host", ""));
        Map<String, String> headers = new LinkedHashMap<>();
        fields.objectOrEmpty("headers").forEach((name, value) -> headers.put(name, value.asString(name)));
        String user = fields.string("username");
        String password = fields.string("password", "");
        if (user != null) {
            byte[] credential = (user + ":" + password).getBytes(StandardCharsets.UTF_8);
            headers.put("Authorization", "Basic " + Base64.getEncoder().encodeToString(credential));
        }
        RemoteServer server = new RemoteServer(
                base,
                headers,
                Durations.parse(fields.string("socket_timeout", DEFAULT_TIMEOUT), "socket_timeout"),
                Durations.parse(fields.string("connect_timeout", DEFAULT_TIMEOUT), "connect_timeout"));
        Set<String> unknown = fields.rest().keys();
        if (!unknown.isEmpty()) {
            throw LarchException.illegalArgument("Unsupported fields in [remote]: [" + String.join(",", unknown) + "]");
        }
        return server;
    }

    /** The text is not repeated in the error, since people put passwords in URLs. */
    private static URI parseHost(String text) {
        try {
            URI uri = new URI(text.replaceFirst("/+$", ""));
            boolean web = "http".equals(uri.getScheme()) || "https".equals(uri.getScheme());
            boolean plain = uri.getUserInfo() == null && uri.getQuery() == null && uri.getFragment() == null;
            if (web && plain && uri.getHost() != null && uri.getPort() >= 0) {
                return uri;
            }
        } catch (URISyntaxException _) {
            // Reported below, like any other text that is no such URL.
        }
        throw LarchException.illegalArgument("[host] must be of the form [scheme]://[host]:[port](/[pathPrefix])?");
    }

    public String hostAndPort() {
        return base.getHost() + ":" + base.getPort();
    }

    @Override
    public String toString() {
        return base.toString();
    }
}
