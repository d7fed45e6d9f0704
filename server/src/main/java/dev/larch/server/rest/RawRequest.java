package dev.larch.server.rest;

import dev.larch.common.json.ContentFormat;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonText;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A request before it is routed. A dialect rewrites it with the {@code with} methods. */
public record RawRequest(
        String method,
        String path,
        List<String> segments,
        Map<String, String> query,
        Headers headers,
        @Nullable String contentType,
        byte[] body) {

    /** Looks up a header by its name in any case. */
    @FunctionalInterface
    public interface Headers {
        @Nullable
        String get(String name);
    }

    public static RawRequest of(String method, String target, Headers headers, byte[] body) {
        int mark = target.indexOf('?');
        String path = mark < 0 ? target : target.substring(0, mark);
        Map<String, String> query = mark < 0 ? Map.of() : Uris.query(target.substring(mark + 1));
        return new RawRequest(method, path, Uris.segments(path), query, headers, headers.get("content-type"), body);
    }

    /** A request that the node makes of itself. */
    public static RawRequest internal(String method, List<String> segments) {
        return new RawRequest(
                method, "/" + String.join("/", segments), segments, Map.of(), _ -> null, null, new byte[0]);
    }

    /** Whether the content type is one of those that Larch reads. */
    public boolean declaresFormat() {
        return MediaTypes.formatOf(contentType) != null;
    }

    public RawRequest withRoute(String newMethod, List<String> newSegments) {
        return new RawRequest(newMethod, path, newSegments, query, headers, contentType, body);
    }

    /** Sets a query parameter, or removes it if the value is null. */
    public RawRequest withParam(String name, @Nullable String value) {
        Map<String, String> changed = new LinkedHashMap<>(query);
        changed.compute(name, (_, _) -> value);
        return new RawRequest(method, path, segments, changed, headers, contentType, body);
    }

    public RawRequest withBody(@Nullable String newContentType, byte[] newBody) {
        return new RawRequest(method, path, segments, query, headers, newContentType, newBody);
    }

    public RawRequest withJson(Json json) {
        return withBody(ContentFormat.JSON.mediaType(), JsonText.bytes(json));
    }
}
