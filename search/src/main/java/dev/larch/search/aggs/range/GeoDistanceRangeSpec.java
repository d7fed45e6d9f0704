package dev.larch.search.aggs.range;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.index.geo.DistanceUnit;
import dev.larch.index.geo.GeoPoint;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesSource;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.List;
import java.util.Objects;

/** {@code geo_distance}: a bucket for each ring around a point. */
public record GeoDistanceRangeSpec(
        ValuesRequest values,
        GeoPoint origin,
        DistanceUnit unit,
        Measure measure,
        List<RangeRequest> ranges,
        boolean keyed)
        implements AggregationSpec {

    /** How distances are computed. */
    public enum Measure {
        ARC,
        PLANE
    }

    public static GeoDistanceRangeSpec parse(AggregationOptions options) {
        JsonFields fields = options.fields();
        Json origin = fields.get("center") == null ? fields.get("por") : fields.get("center");
        return new GeoDistanceRangeSpec(
                ValuesRequest.parse(options),
                GeoPoint.parse(origin == null ? fields.required("origin") : origin),
                DistanceUnit.of(fields.string("unit", "m")),
                fields.choice("distance_type", Measure.ARC),
                RangeRequest.parseAll(options, RangeRequest::parse),
                fields.bool("keyed", false));
    }

    @Override
    public Shape shape() {
        return Shape.BUCKETS;
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        ValuesSource distances = values.resolve(site, ValuesUse.POINTS)
                .converted(ValueKind.DOUBLE, ValueFormat.RAW, point -> ValuesSource.encode(distanceTo(point)));
        return new RangeAggregator(
                site, distances, ranges.stream().map(GeoDistanceRangeSpec::ring).toList());
    }

    private static RangeAggregator.Span ring(RangeRequest range) {
        double from = range.from() == null ? 0 : range.from().asDouble("from");
        Double to = range.to() == null ? null : range.to().asDouble("to");
        String name = (from == 0 ? "*" : from) + "-" + (to == null ? "*" : to);
        return RangeBucketsSpec.span(Objects.requireNonNullElse(range.key(), name), from, to, ValueFormat.RAW);
    }

    private double distanceTo(long point) {
        double lat = GeoPoint.decodeLat(point);
        double lon = GeoPoint.decodeLon(point);
        return unit.fromMeters(
                measure == Measure.ARC
                        ? GeoPoint.arcDistance(origin.lat(), origin.lon(), lat, lon)
                        : GeoPoint.planeDistance(origin.lat(), origin.lon(), lat, lon));
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        return RangeAggregator.merge(partials, merging);
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        return RangeAggregator.finish("geo_distance", keyed, partial, reduction);
    }
}
