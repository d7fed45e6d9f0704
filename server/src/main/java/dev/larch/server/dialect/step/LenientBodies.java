package dev.larch.server.dialect.step;

import dev.larch.common.json.ContentFormat;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.server.rest.Request;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads bodies as leniently as old versions did: keys need no quotes and may repeat. */
public final class LenientBodies {
    private LenientBodies() {}

    /** The empty object if there is no body. */
    public static JsonObject object(Request request) {
        boolean plain = request.hasBody() && request.bodyFormat() == ContentFormat.JSON;
        return plain ? parse(request.body()) : request.json();
    }

    /** The searches of a multi-search, or null if its lines do not pair up. An empty line is an empty header. */
    static @Nullable List<SearchLines> searches(Request request) {
        List<String> lines = new String(request.body(), StandardCharsets.UTF_8)
                .stripTrailing()
                .lines()
                .toList();
        // A blank first line is either a header or just a line break before the first header.
        int first = lines.size() % 2 == 1 && lines.getFirst().isBlank() ? 1 : 0;
        if (!request.hasBody() || (lines.size() - first) % 2 == 1) {
            return null;
        }
        List<SearchLines> searches = new ArrayList<>();
        for (int index = first; index < lines.size(); index += 2) {
            searches.add(new SearchLines(parse(lines.get(index)), parse(lines.get(index + 1))));
        }
        return searches;
    }

    private static JsonObject parse(String line) {
        return parse(line.getBytes(StandardCharsets.UTF_8));
    }

    private static JsonObject parse(byte[] bytes) {
        boolean blank = new String(bytes, StandardCharsets.ISO_8859_1).isBlank();
        return blank ? JsonObject.EMPTY : JsonText.parseLenient(bytes).asObject("request body");
    }
}
