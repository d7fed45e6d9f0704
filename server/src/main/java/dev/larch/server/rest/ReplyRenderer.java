package dev.larch.server.rest;

import dev.larch.common.json.ContentFormat;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonPrinter;
import dev.larch.common.json.JsonWritable;
import dev.larch.common.json.JsonWriter;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Versions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns a reply into bytes, as the request's {@code pretty}, {@code human}, {@code filter_path} and format ask. */
public final class ReplyRenderer {
    private final @Nullable RawRequest request;
    private final boolean pretty;
    private final boolean human;

    private ReplyRenderer(@Nullable RawRequest request, boolean pretty, boolean human) {
        this.request = request;
        this.pretty = pretty;
        this.human = human;
    }

    /** Fails if the request's wishes are malformed, so call it before acting on the request. */
    static ReplyRenderer of(RawRequest request) {
        // People look at the root in a browser, so it is pretty unless they say otherwise.
        boolean pretty = flag(request, "pretty", request.segments().isEmpty());
        return new ReplyRenderer(request, pretty, flag(request, "human", false));
    }

    /** For a request that could not be read far enough to know its wishes. */
    public static RenderedReply renderPlain(Reply reply) {
        return new ReplyRenderer(null, false, false).render(reply, Set.of());
    }

    private static boolean flag(RawRequest request, String name, boolean fallback) {
        String value = request.query().get(name);
        return value == null ? fallback : value.isEmpty() || Scalars.parseBoolean(value);
    }

    RenderedReply render(Reply reply, Set<String> warnings) {
        List<Map.Entry<String, String>> headers =
                new ArrayList<>(reply.headers().entrySet());
        return switch (reply.content()) {
            case Reply.Bytes(String type, byte[] bytes) -> finish(reply, headers, warnings, type, bytes, bytes.length);
            case Reply.Structured content -> {
                ContentFormat format = request == null ? ContentFormat.JSON : MediaTypes.formatOfReply(request);
                String type = request == null ? format.mediaType() : MediaTypes.ofReply(request, format);
                JsonPrinter printer = ReplyHeap.printer(human);
                JsonWritable body = reply.status() >= 400 ? content.json() : filtered(content.json(), printer);
                if (format != ContentFormat.JSON) {
                    byte[] bytes = printer.inOtherFormat(body, format);
                    yield finish(reply, headers, warnings, type, bytes, bytes.length);
                }
                JsonWriter out =
                        pretty ? printer.indented(body, content.sizeHint()) : printer.compact(body, content.sizeHint());
                yield finish(reply, headers, warnings, type, out.buffer(), out.length());
            }
        };
    }

    private JsonWritable filtered(JsonWritable body, JsonPrinter printer) {
        String filter = request == null ? null : request.query().get("filter_path");
        if (filter == null) {
            return body;
        }
        Json kept = FilterPath.parse(filter).apply(ReshapedJson.treeOf(body, printer));
        return out -> out.value(kept);
    }

    private static RenderedReply finish(
            Reply reply,
            List<Map.Entry<String, String>> headers,
            Set<String> warnings,
            String contentType,
            byte[] body,
            int length) {
        headers.add(Map.entry("content-type", contentType));
        for (String warning : warnings) {
            String quoted = warning.replace("\\", "\\\\").replace("\"", "\\\"");
            headers.add(Map.entry("Warning", "299 Elasticsearch-" + Versions.API + "-larch \"" + quoted + "\""));
        }
        return new RenderedReply(reply.status(), headers, body, length);
    }
}
