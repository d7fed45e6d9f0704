package dev.larch.server.http;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Wildcards;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Reply;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Keeps web pages of other origins out unless CORS lets them in. Refusing outright matters: a browser sends a plain
 * form POST without asking first, and the old dialects take a body of any content type.
 */
final class CrossOrigin {
    private static final Setting<Boolean> ENABLED =
            Setting.bool("http.cors.enabled", false).describe("Whether pages of other origins may call the server.");
    private static final Setting<String> ALLOW_ORIGIN = Setting.text("http.cors.allow-origin", "")
            .describe("The origins that may: a list, `*`, or a regular expression between slashes.");
    private static final Setting<String> ALLOW_METHODS = Setting.text(
                    "http.cors.allow-methods", "OPTIONS,HEAD,GET,POST,PUT,DELETE")
            .describe("The methods that such pages may use.");
    private static final Setting<String> ALLOW_HEADERS = Setting.text(
                    "http.cors.allow-headers", "X-Requested-With,Content-Type,Content-Length,Authorization,Accept")
            .describe("The headers that such pages may send.");
    private static final Setting<Boolean> ALLOW_CREDENTIALS =
            Setting.bool("http.cors.allow-credentials", false).describe("Whether such pages may send credentials.");
    private static final Setting<Integer> MAX_AGE =
            Setting.integer("http.cors.max-age", 1_728_000, 0).describe("Seconds that a browser may keep a preflight.");
    private static final Setting<List<String>> ALLOWED_HOSTS = Setting.list("http.allowed_hosts")
            .describe("Further names by which a browser may reach a server that listens on loopback.");

    static final List<Setting<?>> SETTINGS =
            List.of(ENABLED, ALLOW_ORIGIN, ALLOW_METHODS, ALLOW_HEADERS, ALLOW_CREDENTIALS, MAX_AGE, ALLOWED_HOSTS);

    private final Settings settings;
    private final Predicate<String> allowed;
    private final boolean loopback;

    CrossOrigin(Settings settings, boolean loopback) {
        this.settings = settings;
        this.loopback = loopback;
        this.allowed = ENABLED.get(settings) ? origins(ALLOW_ORIGIN.get(settings)) : _ -> false;
    }

    private static Predicate<String> origins(String rule) {
        if (rule.length() > 2 && rule.startsWith("/") && rule.endsWith("/")) {
            return Pattern.compile(rule.substring(1, rule.length() - 1)).asMatchPredicate();
        }
        return rule.equals("*") ? _ -> true : Scalars.splitCommas(rule)::contains;
    }

    /** The answer to a request that must not reach a handler: a refusal or a preflight. Null for any other. */
    @Nullable
    Reply intercept(RawRequest request) {
        String origin = request.headers().get("origin");
        String host = request.headers().get("host");
        if (loopback && host != null && isRebound(host, request)) {
            return refusal("a browser may not call this server as [" + host + "]; see [" + ALLOWED_HOSTS.key() + "]");
        }
        if (origin == null || origin.equals("http://" + host) || origin.equals("https://" + host)) {
            return null;
        }
        if (!allowed.test(origin)) {
            return refusal("origin [" + origin + "] is not allowed; see [" + ALLOW_ORIGIN.key() + "]");
        }
        if (request.method().equals("OPTIONS") && request.headers().get("access-control-request-method") != null) {
            return Reply.status(200)
                    .header("Access-Control-Allow-Methods", ALLOW_METHODS.get(settings))
                    .header("Access-Control-Allow-Headers", ALLOW_HEADERS.get(settings))
                    .header("Access-Control-Max-Age", MAX_AGE.get(settings).toString());
        }
        return null;
    }

    /** A foreign page can point its own DNS name at loopback, and is then of the same origin in a browser's eyes. */
    private boolean isRebound(String host, RawRequest request) {
        String agent = request.headers().get("user-agent");
        if (agent == null || !agent.startsWith("Mozilla/")) {
            return false;
        }
        String name = host.replaceFirst(":\\d+$", "").toLowerCase(Locale.ROOT);
        boolean local = name.equals("localhost") || name.endsWith(".localhost") || name.matches("[\\d.]+|\\[.*]");
        return !local && !Wildcards.matchesAny(ALLOWED_HOSTS.get(settings), name);
    }

    private static Reply refusal(String reason) {
        return Reply.error(ErrorCode.SECURITY.error(reason));
    }

    void addHeaders(HttpHeaders request, HttpHeaders reply) {
        String origin = request.get(HttpHeaderNames.ORIGIN);
        if (origin != null && allowed.test(origin)) {
            reply.set(HttpHeaderNames.ACCESS_CONTROL_ALLOW_ORIGIN, origin);
            reply.set(HttpHeaderNames.VARY, HttpHeaderNames.ORIGIN);
            reply.set(HttpHeaderNames.ACCESS_CONTROL_EXPOSE_HEADERS, "X-Elastic-Product,Warning");
            if (ALLOW_CREDENTIALS.get(settings)) {
                reply.set(HttpHeaderNames.ACCESS_CONTROL_ALLOW_CREDENTIALS, "true");
            }
        }
    }
}
