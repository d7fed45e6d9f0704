package dev.larch.server.rest;

import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.json.ContentFormat;
import dev.larch.common.json.Json;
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
    /** The other printers grow a buffer and then copy it. Indenting can also double the length. */
    private static final long COPIES_WHEN_CONVERTED = 3;

    private static final long COPIES_WHEN_INDENTED = 6;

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
                JsonWriter out = ReplyText.print(content, human);
                ContentFormat format = request == null ? ContentFormat.JSON : MediaTypes.formatOfReply(request);
                String type = request == null ? format.mediaType() : MediaTypes.ofReply(request, format);
                String filter = request == null || reply.status() >= 400
                        ? null
                        : request.query().get("filter_path");
                if (format == ContentFormat.JSON && filter == null && !pretty) {
                    yield finish(reply, headers, warnings, type, out.buffer(), out.length());
                }
                byte[] bytes = convert(out, filter, format);
                yield finish(reply, headers, warnings, type, bytes, bytes.length);
            }
        };
    }

    private byte[] convert(JsonWriter written, @Nullable String filter, ContentFormat format) {
        Json tree = ReplyText.toTree(written);
        Json kept = filter == null ? tree : FilterPath.parse(filter).apply(tree);
        long copies = pretty || format == ContentFormat.YAML ? COPIES_WHEN_INDENTED : COPIES_WHEN_CONVERTED;
        RequestMemory.current().add(copies * written.length(), ReplyText.LABEL);
        return format == ContentFormat.JSON && pretty ? PrettyJson.bytes(kept) : format.write(kept);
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
