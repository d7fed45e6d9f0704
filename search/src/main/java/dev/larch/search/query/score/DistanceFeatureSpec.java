package dev.larch.search.query.score;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.unit.Durations;
import dev.larch.index.geo.DistanceUnit;
import dev.larch.index.geo.GeoPoint;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.value.DateUnit;
import dev.larch.index.mapping.value.GeoForm;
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
        FieldType mapped = context.field(field);
        if (mapped == null) {
            return LuceneQueries.unmapped(field);
        }
        DateUnit dates = mapped.dateUnit();
        if (dates != null) {
            Duration distance = Durations.parse(pivot, "pivot");
            return LongField.newDistanceFeatureQuery(
                    mapped.name(),
                    1,
                    DateOrigins.raw(mapped, origin.asString("origin"), true, context),
                    dates.count(distance));
        }
        if (mapped.geoForm() != GeoForm.POINTS) {
            throw LarchException.illegalArgument("Illegal data type of [" + mapped.typeName()
                    + "]! [distance_feature] query can only be run on a date, date_nanos or geo_point field type!");
        }
        GeoPoint center = GeoPoint.parse(origin);
        return LatLonPoint.newDistanceFeatureQuery(
                mapped.name(), 1, center.lat(), center.lon(), DistanceUnit.parseMeters(pivot));
    }
}
