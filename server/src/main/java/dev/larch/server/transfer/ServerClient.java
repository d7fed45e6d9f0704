package dev.larch.server.transfer;

import dev.larch.common.concurrent.Futures;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.json.JsonText;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.Base64;
import java.util.function.IntPredicate;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Sends requests to a server, and waits and tries again while it is busy. A POST is never repeated unanswered. */
final class ServerClient implements AutoCloseable {
    static final int TOO_MANY_REQUESTS = 429;
    static final int UNAVAILABLE = 503;
    static final int MAX_TRIES = 9;

    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);
    private static final Duration REPLY_TIMEOUT = Duration.ofMinutes(10);

    private final String url;
    private final @Nullable String credentials;
    private final HttpClient http;

    ServerClient(String url, @Nullable String credentials, @Nullable Path certificates) {
        if (!url.matches("https?://[-\\w.:\\[\\]]+(/[-\\w./]*)?")) {
            throw LarchException.illegalArgument("--url must look like http://127.0.0.1:9200; a login goes in --user");
        }
        this.url = url.replaceFirst("/+$", "");
        this.credentials = credentials;
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(CONNECT_TIMEOUT);
        this.http = (certificates == null ? builder : builder.sslContext(trusting(certificates))).build();
    }

    static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }

    static void backOff(int tries) {
        Futures.sleep(Duration.ofMillis(100L << tries));
    }

    /** Fails unless the server answers with success. */
    JsonObject call(String method, String path, @Nullable JsonObject body) {
        return JsonText.parseObject(sendRepeatable(method, path, body == null ? new byte[0] : JsonText.bytes(body))
                .requireSuccess());
    }

    /** Tries again after a 429, which says that nothing was done. */
    Answer send(String method, String path, byte[] body) {
        return send(method, path, body, status -> status == TOO_MANY_REQUESTS);
    }

    /** Also tries again after a 503, which a proxy may send for a request that was carried out. */
    Answer sendRepeatable(String method, String path, byte[] body) {
        return send(method, path, body, status -> status == TOO_MANY_REQUESTS || status == UNAVAILABLE);
    }

    private Answer send(String method, String path, byte[] body, IntPredicate passing) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path))
                .timeout(REPLY_TIMEOUT)
                .header("Content-Type", path.contains("/_bulk") ? "application/x-ndjson" : "application/json")
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
        if (credentials != null) {
            request.header(
                    "Authorization",
                    "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(StandardCharsets.UTF_8)));
        }
        try {
            for (int tries = 1; ; tries++) {
                HttpResponse<byte[]> response = http.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
                if (!passing.test(response.statusCode()) || tries == MAX_TRIES) {
                    return new Answer(response.statusCode(), response.body());
                }
                backOff(tries);
            }
        } catch (IOException failure) {
            String cause = failure instanceof java.net.ConnectException
                    ? "Is Larch running there? Another address goes in --url."
                    : failure.toString();
            throw ErrorCode.IO.error("no answer from " + url + ". " + cause);
        } catch (InterruptedException _) {
            throw Futures.interrupted();
        }
    }

    /** The reason of an error in a reply, with those of its causes. */
    static String reasonOf(JsonObject error) {
        String reason = error.get("reason") instanceof JsonString text ? text.value() : error.toString();
        return error.has("caused_by") ? reason + ": " + reasonOf(error.object("caused_by")) : reason;
    }

    private static SSLContext trusting(Path certificates) {
        try (InputStream pem = Files.newInputStream(certificates)) {
            KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
            trusted.load(null, null);
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(pem)) {
                trusted.setCertificateEntry("ca-" + trusted.size(), certificate);
            }
            TrustManagerFactory managers = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            managers.init(trusted);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, managers.getTrustManagers(), null);
            return context;
        } catch (IOException | GeneralSecurityException failure) {
            throw LarchException.illegalArgument("cannot read certificates from " + certificates + ": " + failure);
        }
    }

    @Override
    public void close() {
        http.close();
    }

    /** A reply. */
    record Answer(int status, byte[] body) {
        byte[] requireSuccess() {
            if (status < 300) {
                return body;
            }
            throw LarchException.illegalArgument("the server answered " + status + ": " + reason());
        }

        String reason() {
            try {
                return reasonOf(JsonText.parseObject(body).object("error"));
            } catch (LarchException _) {
                return new String(body, 0, Math.min(body.length, 200), StandardCharsets.UTF_8);
            }
        }
    }
}
