package dev.larch.index.mapping.field;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.geo.GeoHashes;
import dev.larch.index.geo.GeoPoint;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.lucene.search.suggest.document.CompletionQuery;
import org.apache.lucene.search.suggest.document.ContextQuery;
import org.jspecify.annotations.Nullable;

/**
 * The contexts of a completion field, which filter and boost suggestions. In Lucene a context is one character for its
 * place in the mapping's list, and then a category or a geohash.
 */
public final class CompletionContexts {
    private static final int DEFAULT_PRECISION = 6;

    private final String field;
    private final List<Context> contexts;

    private record Context(
            String name,
            boolean geo,
            int precision,
            @Nullable String path) {
        static Context read(Json json) {
            JsonFields fields = json.asObject("contexts").fields("contexts");
            String name = fields.requiredString("name");
            String type = fields.requiredString("type").toLowerCase(Locale.ROOT);
            if (!type.equals("geo") && !type.equals("category")) {
                throw LarchException.illegalArgument("No context type for [" + type + "]");
            }
            String precision = type.equals("geo") ? fields.string("precision") : null;
            String path = fields.string("path");
            fields.finish();
            return new Context(
                    name,
                    type.equals("geo"),
                    precision == null ? DEFAULT_PRECISION : GeoHashes.parsePrecision(precision),
                    path);
        }

        JsonObject toJson() {
            return JsonObject.builder()
                    .put("name", name)
                    .put("type", geo ? "GEO" : "CATEGORY")
                    .putIfPresent("precision", geo ? precision : null)
                    .putIfPresent("path", path)
                    .build();
        }
    }

    CompletionContexts(String field, @Nullable Json definition) {
        this.field = field;
        this.contexts = definition == null
                ? List.of()
                : definition.asList().stream().map(Context::read).toList();
    }

    static Json normalize(Json json) {
        return Json.of(
                json.asList().stream().map(Context::read).map(Context::toJson).toList());
    }

    public boolean isEmpty() {
        return contexts.isEmpty();
    }

    /** The fields that geo contexts take their points from. */
    public List<String> geoPaths() {
        return contexts.stream()
                .filter(Context::geo)
                .flatMap(context -> Stream.ofNullable(context.path()))
                .toList();
    }

    /** The contexts that an entry gives, and those that its document has at the mapped paths. */
    CharSequence[] ofEntry(@Nullable JsonObject given, FieldSink sink) {
        Set<String> terms = new LinkedHashSet<>();
        if (given != null) {
            given.forEach((name, value) -> addTerms(indexOf(name), value, terms));
        }
        for (int index = 0; index < contexts.size(); index++) {
            String path = contexts.get(index).path();
            for (Json value : path == null ? List.<Json>of() : sink.sourceValues(path)) {
                addTerms(index, value, terms);
            }
        }
        if (terms.isEmpty()) {
            throw LarchException.illegalArgument(
                    "Contexts are mandatory in context enabled completion field [" + field + "]");
        }
        return terms.toArray(CharSequence[]::new);
    }

    private void addTerms(int index, Json value, Set<String> terms) {
        Context context = contexts.get(index);
        for (Json one : context.geo() ? GeoPointFieldType.points(value) : value.asList()) {
            if (one.isNull()) {
                continue;
            }
            if (!context.geo()) {
                terms.add((char) index + one.asString(context.name()));
            } else {
                GeoPoint point = GeoPoint.parse(one).normalized();
                terms.add((char) index + GeoHashes.toText(point.lat(), point.lon(), context.precision()));
            }
        }
    }

    private int indexOf(String name) {
        List<String> names = contexts.stream().map(Context::name).toList();
        if (!names.contains(name)) {
            throw LarchException.illegalArgument("Unknown context name [" + name + "], must be one of " + names);
        }
        return names.indexOf(name);
    }

    /** Limits a completion query to the {@code contexts} of a suggestion request. */
    public CompletionQuery restrict(CompletionQuery query, JsonObject requested) {
        if (isEmpty()) {
            if (!requested.isEmpty()) {
                throw LarchException.illegalArgument("suggester [completion] doesn't expect any context");
            }
            return query;
        }
        if (requested.members().values().stream()
                .allMatch(value -> value.asList().isEmpty())) {
            throw LarchException.illegalArgument("Missing mandatory contexts in context query");
        }
        ContextQuery restricted = new ContextQuery(query);
        requested.forEach((name, values) -> {
            int index = indexOf(name);
            if (contexts.get(index).geo()) {
                GeoPointFieldType.points(values).forEach(value -> addPlace(index, value, restricted));
            } else {
                values.asList().forEach(value -> addCategory(index, value, restricted));
            }
        });
        return restricted;
    }

    private static void addCategory(int index, Json value, ContextQuery query) {
        JsonFields fields =
                (value instanceof JsonObject object ? object : JsonObject.of("context", value)).fields("category");
        query.addContext(
                (char) index + fields.requiredString("context"),
                fields.floatValue("boost", 1),
                !fields.bool("prefix", false));
        fields.finish();
    }

    private void addPlace(int index, Json value, ContextQuery query) {
        JsonFields fields =
                (value instanceof JsonObject object ? object : JsonObject.of("context", value)).fields("geo");
        int mapped = contexts.get(index).precision();
        int precision = Math.min(mapped, GeoHashes.parsePrecision(fields.string("precision", String.valueOf(mapped))));
        float boost = fields.floatValue("boost", 1);
        List<String> neighbours = fields.strings("neighbours");
        Json given = fields.get("context");
        GeoPoint point = GeoPoint.parse(given == null ? fields.rest() : given).normalized();
        fields.finish();
        String cell = GeoHashes.toText(point.lat(), point.lon(), precision);
        Set<String> cells = new LinkedHashSet<>(List.of(cell));
        if (neighbours.isEmpty() && precision == mapped) {
            cells.addAll(GeoHashes.neighbors(cell));
        }
        for (String neighbour : neighbours) {
            int length = GeoHashes.parsePrecision(neighbour);
            if (length < precision) {
                cells.add(cell.substring(0, length));
                cells.addAll(GeoHashes.neighbors(cell.substring(0, length)));
            }
        }
        cells.forEach(hash -> query.addContext((char) index + hash, boost, hash.length() >= mapped));
    }

    /** The contexts of a suggestion, as Lucene returns them, by context name. */
    public Map<String, Set<String>> byName(Collection<? extends CharSequence> matched) {
        Map<String, Set<String>> named = new LinkedHashMap<>();
        for (CharSequence term : matched) {
            named.computeIfAbsent(contexts.get(term.charAt(0)).name(), _ -> new LinkedHashSet<>())
                    .add(term.subSequence(1, term.length()).toString());
        }
        return named;
    }
}
