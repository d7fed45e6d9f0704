package dev.larch.script.painless.library;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonText;
import dev.larch.common.unit.ByteSizes;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What scripts know as {@code Processors}: the work of some ingest processors as functions. */
public final class IngestFunctions {
    private IngestFunctions() {}

    public static long bytes(String size) {
        return ByteSizes.parse(size, "Ingest Field");
    }

    public static String lowercase(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    public static String uppercase(String text) {
        return text.toUpperCase(Locale.ROOT);
    }

    public static String urlDecode(String text) {
        return java.net.URLDecoder.decode(text, StandardCharsets.UTF_8);
    }

    public static @Nullable Object json(@Nullable Object text) {
        try {
            return JsonText.parse(String.valueOf(text)).toJava();
        } catch (LarchException malformed) {
            throw new IllegalArgumentException(malformed.reason(), malformed);
        }
    }

    /** Parses the object under a key, and adds its members to the map. */
    public static void json(Map<String, @Nullable Object> map, String key) {
        addMembers(json(map.get(key)), map);
    }

    public static void addMembers(@Nullable Object parsed, Map<String, @Nullable Object> root) {
        if (!(parsed instanceof Map<?, ?> members)) {
            throw new IllegalArgumentException("cannot add non-map fields to root of document");
        }
        members.forEach((name, value) -> root.put(String.valueOf(name), value));
    }
}
