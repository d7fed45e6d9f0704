package dev.larch.search.query.score;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.unit.Durations;
import dev.larch.index.geo.DistanceUnit;
import dev.larch.index.geo.GeoPoint;
import dev.larch.index.mapping.field.DateFieldType;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.GeoPointFieldType;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.time.Duration;
import org.apache.lucene.document.LatLonPoint;
import org.apache.lucene.document.LongField;
import org.apache.lucene.search.Query;

/** The {@code distance_feature} query, which favours dates or places near an origin. */
public record DistanceFeatureSpec(String field, Json origin, String pivot) implements QuerySpec {
    public static QuerySpec parse(QueryClause clause) {
        return new DistanceFeatureSpec(
                clause.requiredString("field"), clause.required("origin"), clause.requiredString("pivot"));
    }

    @Override
    public Query toLucene(QueryContext context) {
        return switch (context.field(field)) {
            case null -> LuceneQueries.unmapped(field);
            case DateFieldType dates -> {
                Duration distance = Durations.parse(pivot, "pivot");
                yield LongField.newDistanceFeatureQuery(
                        dates.name(),
                        1,
                        DateOrigins.raw(dates, origin.asString("origin"), true, context),
                        dates.isNanos() ? distance.toNanos() : distance.toMillis());
            }
            case GeoPointFieldType points -> {
                GeoPoint center = GeoPoint.parse(origin);
                yield LatLonPoint.newDistanceFeatureQuery(
                        points.name(), 1, center.lat(), center.lon(), DistanceUnit.parseMeters(pivot));
            }
            case FieldType other ->
                throw LarchException.illegalArgument("Illegal data type of [" + other.typeName()
                        + "]! [distance_feature] query can only be run on a date, date_nanos or geo_point field type!");
        };
    }
}
