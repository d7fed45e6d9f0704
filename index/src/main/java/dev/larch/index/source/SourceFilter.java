package dev.larch.index.source;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonBoolean;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.json.JsonText;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Wildcards;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which parts of a document's {@code _source} a client wants. A pattern names a field by its dotted path, may hold
 * {@code *}, and covers everything below that field. Excludes win over includes.
 *
 * @param enabled false if no source is wanted at all
 */
public record SourceFilter(boolean enabled, List<String> includes, List<String> excludes) {
    public static final SourceFilter ALL = new SourceFilter(true, List.of(), List.of());
    public static final SourceFilter NONE = new SourceFilter(false, List.of(), List.of());

    public SourceFilter {
        includes = List.copyOf(includes);
        excludes = List.copyOf(excludes);
    }

    /** Reads the {@code _source} of a request body: a boolean, patterns, or an object of includes and excludes. */
    public static SourceFilter parse(Json json) {
        return switch (json) {
            case JsonBoolean wanted -> wanted.value() ? ALL : NONE;
            case JsonString _, JsonArray _ -> new SourceFilter(true, json.asStrings("_source"), List.of());
            case JsonObject object -> parseObject(object.fields("_source"));
            default ->
                throw LarchException.parsing("Expected one of [VALUE_BOOLEAN, VALUE_STRING, START_ARRAY, START_OBJECT]"
                        + " but found [" + json.tokenName() + "]");
        };
    }

    private static SourceFilter parseObject(JsonFields fields) {
        SourceFilter filter = new SourceFilter(true, patterns(fields, "include"), patterns(fields, "exclude"));
        fields.finish(key -> LarchException.parsing("Unknown key [" + key + "] in [_source]."));
        return filter;
    }

    private static List<String> patterns(JsonFields fields, String singular) {
        if (fields.has(singular)) {
            RequestScope.warn("Deprecated field [" + singular + "] used, expected [" + singular + "s] instead");
        }
        return Stream.concat(fields.strings(singular).stream(), fields.strings(singular + "s").stream())
                .toList();
    }

    /** Reads the URL parameters {@code _source}, {@code _source_includes} and {@code _source_excludes}, if any is set. */
    public static @Nullable SourceFilter fromParameters(
            @Nullable String source, @Nullable String includes, @Nullable String excludes) {
        if (source == null && includes == null && excludes == null) {
            return null;
        }
        boolean isSwitch = source == null || source.equals("true") || source.equals("false");
        String included = includes != null ? includes : isSwitch ? null : source;
        return new SourceFilter(!"false".equals(source), split(included), split(excludes));
    }

    private static List<String> split(@Nullable String patterns) {
        return patterns == null ? List.of() : Scalars.splitCommas(patterns);
    }

    /** Whether the source passes as it is. */
    public boolean keepsAll() {
        return enabled && includes.isEmpty() && excludes.isEmpty();
    }

    /** Returns null if no source is wanted, and the same array if all of it is. */
    public byte @Nullable [] apply(byte[] source) {
        if (!enabled) {
            return null;
        }
        return keepsAll()
                ? source
                : JsonText.bytes(
                        apply(JsonText.parseExact(source, 0, source.length).asObject("_source")));
    }

    /** Applies the patterns, whether or not the filter is {@link #enabled}. */
    public JsonObject apply(JsonObject source) {
        return filterObject(source, "", includes.isEmpty());
    }

    private JsonObject filterObject(JsonObject object, String prefix, boolean parentIncluded) {
        JsonObject.Builder kept = JsonObject.builder();
        object.forEach((key, value) -> {
            String path = prefix + key;
            if (!covers(excludes, path, prefix.length())) {
                boolean included = parentIncluded || covers(includes, path, prefix.length());
                kept.putIfPresent(key, filterValue(value, path, included));
            }
        });
        return kept.build();
    }

    private @Nullable Json filterValue(Json value, String path, boolean included) {
        if (included && excludes.isEmpty()) {
            return value;
        }
        return switch (value) {
            case JsonObject object -> {
                JsonObject kept = filterObject(object, path + ".", included);
                yield included || !kept.isEmpty() ? kept : null;
            }
            case JsonArray array -> filterArray(array, path, included);
            default -> included ? value : null;
        };
    }

    private @Nullable Json filterArray(JsonArray array, String path, boolean included) {
        List<Json> kept = new ArrayList<>();
        for (Json element : array.elements()) {
            Json filtered = filterValue(element, path, included);
            boolean emptied = filtered instanceof JsonObject object && object.isEmpty() && !object.equals(element);
            if (filtered != null && !emptied) {
                kept.add(filtered);
            }
        }
        return included || !kept.isEmpty() ? new JsonArray(kept) : null;
    }

    /** A key may itself hold dots, so each object that it implies is tried too. */
    private static boolean covers(List<String> patterns, String path, int keyStart) {
        for (int dot = path.indexOf('.', keyStart); dot >= 0; dot = path.indexOf('.', dot + 1)) {
            if (Wildcards.matchesAny(patterns, path.substring(0, dot))) {
                return true;
            }
        }
        return Wildcards.matchesAny(patterns, path);
    }
}
