package dev.larch.search.sort;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonNumber;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.text.Scalars;
import dev.larch.index.geo.DistanceUnit;
import dev.larch.index.geo.GeoPoint;
import dev.larch.script.ScriptSource;
import dev.larch.search.query.DocumentLookup;
import dev.larch.search.query.dsl.QueryParsers;
import dev.larch.search.sort.SortSpec.ByDistance;
import dev.larch.search.sort.SortSpec.ByDocument;
import dev.larch.search.sort.SortSpec.ByField;
import dev.larch.search.sort.SortSpec.ByScore;
import dev.larch.search.sort.SortSpec.ByScript;
import dev.larch.search.sort.SortSpec.NestedScope;
import dev.larch.search.sort.SortSpec.NumericType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads the {@code sort} option in all its forms. */
public final class SortParser {
    private final @Nullable DocumentLookup lookup;

    private SortParser(@Nullable DocumentLookup lookup) {
        this.lookup = lookup;
    }

    /** Returns no keys for the default order, descending relevance, however it is spelled. */
    public static List<SortSpec> parse(@Nullable Json sort, @Nullable DocumentLookup lookup) {
        if (sort == null) {
            return List.of();
        }
        SortParser parser = new SortParser(lookup);
        List<SortSpec> keys = new ArrayList<>();
        for (Json element : sort.asList()) {
            switch (element) {
                case JsonString name -> keys.add(parser.key(name.value(), JsonObject.EMPTY));
                case JsonObject object -> object.forEach((name, options) -> keys.add(parser.key(name, options)));
                default ->
                    throw LarchException.illegalArgument(
                            "malformed sort format, within the sort array, an object, or an actual string are allowed");
            }
        }
        return keys.equals(List.of(new ByScore(true))) ? List.of() : List.copyOf(keys);
    }

    private SortSpec key(String name, Json options) {
        JsonObject object = options instanceof JsonString ? JsonObject.of("order", options) : options.asObject(name);
        return switch (name) {
            case "_score" -> new ByScore(onlyOrder(object.fields(name), true));
            case "_doc" ->
                new ByDocument(byField(name, object.fields("field_sort")).descending());
            case "_geo_distance", "_geoDistance" -> byDistance(object.fields("_geo_distance"));
            case "_script" -> byScript(object.fields(name));
            default -> byField(name, object.fields("field_sort"));
        };
    }

    private static boolean onlyOrder(JsonFields fields, boolean fallback) {
        boolean descending = descending(fields, fallback);
        fields.finish();
        return descending;
    }

    private ByField byField(String name, JsonFields fields) {
        boolean descending = descending(fields, false);
        String numericType = fields.string("numeric_type");
        Json missing = Objects.requireNonNullElse(fields.get("missing"), ByField.LAST);
        if (!missing.isScalar()) {
            throw LarchException.parsing("[missing] must be a single value but was [" + missing.tokenName() + "]");
        }
        ByField key = new ByField(
                name,
                descending,
                mode(fields, descending),
                missing,
                fields.string("unmapped_type"),
                numericType == null ? null : Scalars.parseChoice(NumericType.class, numericType, "numeric_type"),
                nested(fields));
        fields.finish();
        return key;
    }

    private ByScript byScript(JsonFields fields) {
        boolean descending = descending(fields, false);
        ScriptSource script = ScriptSource.parse(fields.required("script"));
        String type = fields.requiredString("type");
        boolean numeric = switch (type.toLowerCase(Locale.ROOT)) {
            case "number" -> true;
            case "string" -> false;
            default -> throw LarchException.illegalArgument("Unknown ScriptSortType [" + type + "]");
        };
        SortMode mode = mode(fields, descending);
        if (!numeric && !mode.picksOneValue()) {
            throw LarchException.illegalArgument(
                    "script sort of type [string] doesn't support mode [" + Scalars.nameOf(mode) + "]");
        }
        ByScript key = new ByScript(script, descending, mode, numeric, nested(fields));
        fields.finish();
        return key;
    }

    private ByDistance byDistance(JsonFields fields) {
        boolean descending = descending(fields, false);
        SortMode mode = mode(fields, descending);
        if (mode == SortMode.SUM) {
            throw LarchException.illegalArgument("sort_mode [sum] isn't supported for sorting by geo distance");
        }
        double metersPerUnit = DistanceUnit.parseMeters("1" + fields.string("unit", "m"));
        boolean planar = fields.choice("distance_type", DistanceType.ARC) == DistanceType.PLANE;
        Validation validation = fields.choice("validation_method", Validation.STRICT);
        boolean ignoreUnmapped = fields.bool("ignore_unmapped", false);
        NestedScope nested = nested(fields);
        JsonObject target = fields.rest();
        if (target.size() != 1) {
            throw LarchException.parsing("[_geo_distance] sorts by exactly one field, but got " + target.keys());
        }
        Map.Entry<String, Json> only = target.members().entrySet().iterator().next();
        List<GeoPoint> origins =
                origins(only.getValue()).stream().map(validation::apply).toList();
        return new ByDistance(only.getKey(), descending, mode, origins, metersPerUnit, planar, ignoreUnmapped, nested);
    }

    private static List<GeoPoint> origins(Json value) {
        List<Json> elements = value.asList();
        if (elements.isEmpty()) {
            throw LarchException.illegalArgument("Geo distance sorting needs at least one point.");
        }
        return elements.getFirst() instanceof JsonNumber
                ? List.of(GeoPoint.parse(value))
                : elements.stream().map(GeoPoint::parse).toList();
    }

    private static boolean descending(JsonFields fields, boolean fallback) {
        return fields.choice("order", fallback ? Direction.DESC : Direction.ASC) == Direction.DESC;
    }

    private static SortMode mode(JsonFields fields, boolean descending) {
        return fields.choice("mode", SortMode.defaultFor(descending));
    }

    private @Nullable NestedScope nested(JsonFields fields) {
        JsonObject nested = fields.object("nested");
        String path = fields.string("nested_path");
        Json filter = fields.get("nested_filter");
        if (path != null) {
            RequestScope.warn("[nested_path] has been deprecated in favor of the [nested] parameter");
        }
        if (filter != null) {
            RequestScope.warn("[nested_filter] has been deprecated in favour for the [nested] parameter");
        }
        if (nested != null && (path != null || filter != null)) {
            throw LarchException.illegalArgument("Setting both nested_path/nested_filter and nested not allowed");
        }
        if (path != null) {
            return new NestedScope(
                    path, filter == null ? null : QueryParsers.parse(filter, lookup), Integer.MAX_VALUE, null);
        }
        return nested == null ? null : nestedScope(nested.fields("nested"));
    }

    private NestedScope nestedScope(JsonFields fields) {
        Json filter = fields.get("filter");
        JsonObject inner = fields.object("nested");
        NestedScope scope = new NestedScope(
                fields.requiredString("path"),
                filter == null ? null : QueryParsers.parse(filter, lookup),
                fields.integer("max_children", Integer.MAX_VALUE),
                inner == null ? null : nestedScope(inner.fields("nested")));
        fields.finish();
        if (scope.inner() != null && scope.inner().maxChildren() != Integer.MAX_VALUE) {
            throw LarchException.illegalArgument("max_children is only supported on top level of nested sort");
        }
        return scope;
    }

    private enum Direction {
        ASC,
        DESC
    }

    private enum DistanceType {
        ARC,
        PLANE
    }

    private enum Validation {
        STRICT,
        COERCE,
        IGNORE_MALFORMED;

        GeoPoint apply(GeoPoint point) {
            if (this == STRICT && !(Math.abs(point.lat()) <= 90 && Math.abs(point.lon()) <= 180)) {
                throw ErrorCode.PARSE.error(
                        "illegal point [" + point.lat() + ", " + point.lon() + "] for [GeoDistanceSort]");
            }
            return this == COERCE ? point.normalized() : point;
        }
    }
}
