package dev.larch.server.rest;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWritable;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** What a handler answers. JSON is written after the handler has returned, on the same thread. */
public record Reply(int status, Content content, Map<String, String> headers) {
    private static final Content NOTHING = new Bytes("text/plain; charset=UTF-8", new byte[0]);

    /** The body of a reply. */
    public sealed interface Content {}

    /** A body that follows the client's wishes for format and filtering. */
    public record Structured(JsonWritable json, int sizeHint) implements Content {}

    /** A body that is sent as it is. */
    public record Bytes(String contentType, byte[] bytes) implements Content {}

    public static Reply ok(JsonWritable json) {
        return of(200, json);
    }

    public static Reply ok(Json json) {
        return of(200, json);
    }

    public static Reply of(int status, JsonWritable json) {
        return of(status, json, 1024);
    }

    /** {@code sizeHint} is about how many bytes will be written; a good one saves growing the buffer. */
    public static Reply of(int status, JsonWritable json, int sizeHint) {
        return new Reply(status, new Structured(json, sizeHint), Map.of());
    }

    public static Reply of(int status, Json json) {
        return of(status, out -> out.value(json));
    }

    /** A 404 that names what is missing, beside what was found. {@code one} and {@code several} are its noun. */
    public static Reply partlyMissing(String one, String several, Collection<String> missing, JsonObject found) {
        String error = (missing.size() == 1 ? one : several) + " [" + String.join(",", missing) + "] missing";
        return of(
                404,
                JsonObject.builder()
                        .put("error", error)
                        .put("status", 404)
                        .putAll(found)
                        .build());
    }

    public static Reply acknowledged() {
        return acknowledged(true);
    }

    public static Reply acknowledged(boolean acknowledged) {
        return ok(JsonObject.of("acknowledged", acknowledged));
    }

    public static Reply text(String text) {
        return bytes("text/plain; charset=UTF-8", text.getBytes(StandardCharsets.UTF_8));
    }

    public static Reply bytes(String contentType, byte[] bytes) {
        return new Reply(200, new Bytes(contentType, bytes), Map.of());
    }

    public static Reply status(int status) {
        return new Reply(status, NOTHING, Map.of());
    }

    public static Reply error(Throwable failure) {
        LarchException error = LarchException.from(failure);
        Json body = error.is(ErrorCode.MEDIA_TYPE_HEADER)
                ? Json.of(error.reason())
                : ErrorJson.describeWithRootCause(error);
        return of(error.status(), JsonObject.of("error", body).with("status", error.status()));
    }

    public Reply withStatus(int newStatus) {
        return new Reply(newStatus, content, headers);
    }

    public Reply header(String name, String value) {
        Map<String, String> more = new LinkedHashMap<>(headers);
        more.put(name, value);
        return new Reply(status, content, more);
    }

    /** The body as an object; the empty object if it is anything else. */
    public JsonObject json() {
        if (content instanceof Structured structured
                && ReshapedJson.treeOf(structured.json(), ReplyHeap.printer(false)) instanceof JsonObject object) {
            return object;
        }
        return JsonObject.EMPTY;
    }

    /** Changes the shape of a body that is a JSON object. Any other body stays as it is. */
    public Reply reshape(UnaryOperator<JsonObject> change) {
        if (!(content instanceof Structured structured)) {
            return this;
        }
        JsonWritable reshaped = new ReshapedJson(structured.json(), change);
        return new Reply(status, new Structured(reshaped, structured.sizeHint()), headers);
    }
}
