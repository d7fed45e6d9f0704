package dev.larch.server.rest;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.ContentFormat;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.node.tasks.RunningTask;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A routed request, as a handler sees it. Placeholders of the path and query parameters are read alike: by built-in
 * handlers through a {@link Parameter}, and by those of plugins by name.
 */
public final class Request implements ParameterValues {
    private final RawRequest raw;
    private final Routes.Route route;
    private final Map<String, String> placeholders;
    private final RunningTask task;
    private final Conventions conventions;

    public Request(RawRequest raw, Routes.Route route, RunningTask task) {
        this(raw, route, task, Conventions.NATIVE);
    }

    private Request(RawRequest raw, Routes.Route route, RunningTask task, Conventions conventions) {
        this.raw = raw;
        this.route = route;
        this.placeholders = route.bind(raw.segments());
        this.task = task;
        this.conventions = conventions;
    }

    /** The same route, task and conventions for a rewritten request. */
    public Request with(RawRequest rewritten) {
        return new Request(rewritten, route, task, conventions);
    }

    /** The same request, to be served by a dialect's conventions. */
    public Request withConventions(Conventions spoken) {
        return new Request(raw, route, task, spoken);
    }

    public Conventions conventions() {
        return conventions;
    }

    public RawRequest raw() {
        return raw;
    }

    public Routes.Route route() {
        return route;
    }

    public RunningTask task() {
        return task;
    }

    public String method() {
        return raw.method();
    }

    public String path() {
        return raw.path();
    }

    public @Nullable String header(String name) {
        return raw.headers().get(name);
    }

    /** Gives the request's task its description, which is made only if somebody lists tasks in detail. */
    public void describe(Supplier<String> description) {
        task.describe(description);
    }

    /** Fails if the endpoint has not declared the parameter, since no request could then give it. */
    @Override
    public @Nullable String text(Parameter<?> parameter) {
        if (!route.endpoint().declared().isReadable(parameter.name())) {
            throw new IllegalStateException(
                    route.endpoint().operation() + " reads [" + parameter + "], which it does not declare");
        }
        return param(parameter.name());
    }

    /** Whether the request gives a parameter that changes nothing, so that the handler can warn of it. */
    public boolean has(InertParameter parameter) {
        return has(parameter.name());
    }

    /** Whether the request gives this value to a parameter that changes nothing, so that the handler can refuse it. */
    public boolean has(InertParameter parameter, Object value) {
        return has(parameter) && value.equals(undeclared(parameter.syntax()));
    }

    /** Refuses a malformed value of a parameter that changes nothing. */
    public void check(InertParameter parameter) {
        undeclared(parameter.syntax());
    }

    private <T extends @Nullable Object> T undeclared(Parameter<T> parameter) {
        return parameter.valueOf(param(parameter.name()));
    }

    public boolean has(String name) {
        return param(name) != null;
    }

    public @Nullable String param(String name) {
        String value = placeholders.get(name);
        return value != null ? value : raw.query().get(name);
    }

    public String param(String name, String fallback) {
        return Objects.requireNonNullElse(param(name), fallback);
    }

    public String required(String name) {
        String value = param(name);
        if (value == null) {
            throw LarchException.validation(name + " is missing");
        }
        return value;
    }

    /** A parameter without a value, as in {@code ?pretty}, is true. */
    public @Nullable Boolean bool(String name) {
        return undeclared(Parameter.flag(name));
    }

    public boolean bool(String name, boolean fallback) {
        return Objects.requireNonNullElse(bool(name), fallback);
    }

    public @Nullable Integer integer(String name) {
        return undeclared(Parameter.integer(name));
    }

    public int integer(String name, int fallback) {
        return Objects.requireNonNullElse(integer(name), fallback);
    }

    public @Nullable Long longValue(String name) {
        return undeclared(Parameter.longValue(name));
    }

    public long longValue(String name, long fallback) {
        return Objects.requireNonNullElse(longValue(name), fallback);
    }

    public @Nullable Double doubleValue(String name) {
        return undeclared(Parameter.doubleValue(name));
    }

    public @Nullable Duration duration(String name) {
        return undeclared(Parameter.duration(name));
    }

    public Duration duration(String name, Duration fallback) {
        return Objects.requireNonNullElse(duration(name), fallback);
    }

    public <E extends Enum<E>> E choice(String name, E fallback) {
        return undeclared(Parameter.choice(name, fallback));
    }

    /** A comma-separated parameter; empty if it is absent. */
    public List<String> list(String name) {
        return undeclared(Parameter.list(name));
    }

    public boolean hasBody() {
        return raw.body().length > 0 || raw.query().containsKey("source");
    }

    /** The body as it was sent, or the {@code source} parameter in its place. */
    public byte[] body() {
        String source = raw.body().length > 0 ? null : raw.query().get("source");
        return source == null ? raw.body() : source.getBytes(StandardCharsets.UTF_8);
    }

    public ContentFormat bodyFormat() {
        if (raw.body().length > 0) {
            return MediaTypes.formatOfBody(raw.contentType());
        }
        return MediaTypes.formatOfBody(param("source_content_type", ContentFormat.JSON.mediaType()));
    }

    /** The body as an object; the empty object if there is no body. */
    public JsonObject json() {
        byte[] body = body();
        return isBlank(body) ? JsonObject.EMPTY : bodyFormat().parse(body).asObject("request body");
    }

    /** The body as JSON text, which is not checked if it came as JSON. Other formats are converted. */
    public byte[] jsonBytes() {
        ContentFormat format = bodyFormat();
        return format == ContentFormat.JSON ? body() : JsonText.bytes(format.parse(body()));
    }

    private static boolean isBlank(byte[] bytes) {
        for (byte value : bytes) {
            if (value != ' ' && value != '\n' && value != '\r' && value != '\t') {
                return false;
            }
        }
        return true;
    }
}
