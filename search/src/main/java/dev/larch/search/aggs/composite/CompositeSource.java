package dev.larch.search.aggs.composite;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonNumber;
import dev.larch.common.json.JsonObject;
import dev.larch.index.geo.GeoTiles;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import dev.larch.search.aggs.bucket.GeoGrid;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Direction;
import dev.larch.search.aggs.histogram.DateRounder;
import dev.larch.search.aggs.histogram.DateRounding;
import dev.larch.search.aggs.histogram.NumberRounding;
import dev.larch.search.aggs.histogram.Rounding;
import dev.larch.search.aggs.values.CodeRange;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesSource;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One part of the key of a {@code composite} aggregation: values as they are, or rounded, or as cells of a grid.
 *
 * @param withMissing whether documents without a value get the key null
 */
public record CompositeSource(
        String name,
        ValuesRequest values,
        @Nullable Rounding rounding,
        @Nullable GeoGrid grid,
        Direction direction,
        boolean withMissing) {

    static CompositeSource parse(Json given) {
        Map.Entry<String, Json> named = only(given);
        Map.Entry<String, Json> typed = only(named.getValue());
        String type = typed.getKey();
        JsonFields fields = typed.getValue().asObject(type).fields(type);
        AggregationOptions options = new AggregationOptions(named.getKey(), fields, null);
        ValuesRequest values =
                type.equals("date_histogram") ? ValuesRequest.parseWithZone(options) : ValuesRequest.parse(options);
        Rounding rounding = switch (type) {
            case "histogram" -> NumberRounding.parse(options);
            case "date_histogram" -> DateRounding.parse(options, values.zoneOrUtc());
            case "terms", "geotile_grid" -> null;
            default -> throw LarchException.parsing("invalid source type: " + type);
        };
        CompositeSource source = new CompositeSource(
                named.getKey(),
                values,
                rounding,
                type.equals("geotile_grid") ? GeoGrid.parse(options) : null,
                fields.choice("order", Direction.ASC),
                fields.bool("missing_bucket", false));
        fields.finish();
        return source;
    }

    private static Map.Entry<String, Json> only(Json json) {
        JsonObject object = json.asObject("sources");
        if (object.size() != 1) {
            throw LarchException.parsing(
                    "each of the [sources] must have one name and one type, but found " + object.keys());
        }
        return object.members().entrySet().iterator().next();
    }

    /** The keys of this part on one shard, with the format in which the reply shows them. */
    ValuesSource resolve(AggregatorSite site) throws IOException {
        if (grid != null) {
            ValuesSource points = values.resolve(site, ValuesUse.POINTS);
            return new ValuesSource(
                    ValueKind.LONG,
                    ValueFormat.RAW,
                    null,
                    null,
                    CodeRange.UNKNOWN,
                    false,
                    leaf -> grid.cells(points.forLeaf(leaf)));
        }
        if (rounding instanceof NumberRounding numbers) {
            ValuesSource source = values.resolve(site, ValuesUse.NUMBERS).asFractions();
            return source.converted(
                    ValueKind.DOUBLE, shown(source.format()), code -> numbers.start(numbers.round(code)));
        }
        if (rounding instanceof DateRounding dates) {
            ValuesSource source = values.resolve(site, ValuesUse.DATES).asWholeNumbers();
            return source.converted(ValueKind.LONG, shown(source.format()), new DateRounder(dates)::round);
        }
        ValuesSource source = values.resolve(site, ValuesUse.TERMS);
        return source.withFormat(shown(source.format()));
    }

    /** Dates are shown as milliseconds unless the request gives a format. */
    private ValueFormat shown(ValueFormat format) {
        return format instanceof ValueFormat.Dates && values.format() == null ? ValueFormat.RAW : format;
    }

    /** The code of this part of an {@code after} key. */
    long parseKey(Json value, ValuesSource source, AggregatorSite site) throws IOException {
        if (grid != null) {
            return GeoTiles.fromText(value.asString(name));
        }
        if (source.kind() == ValueKind.LONG && value instanceof JsonNumber) {
            return value.asLong(name);
        }
        return source.parse(value, site.nowFor(value));
    }

    @Nullable
    Object show(@Nullable Object key, ValueFormat format) {
        if (key == null) {
            return null;
        }
        return grid == null ? ValuesSource.show(key, format) : grid.name((Long) key);
    }
}
