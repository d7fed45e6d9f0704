package dev.larch.search.query.geo;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.index.geo.DistanceUnit;
import dev.larch.index.geo.GeoPoint;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.util.Map;
import org.apache.lucene.document.LatLonDocValuesField;
import org.apache.lucene.search.Query;

/** The {@code geo_distance} query. */
public record GeoDistanceSpec(GeoFields field, GeoPoint center, double meters) implements QuerySpec {
    public static QuerySpec parse(QueryClause clause) {
        JsonFields fields = clause.fields();
        String distance = fields.string("distance");
        if (distance == null) {
            throw LarchException.parsing("geo_distance requires 'distance' to be specified");
        }
        double meters = DistanceUnit.parseMeters(distance, DistanceUnit.of(fields.string("unit", "m")));
        if (!(meters > 0) || Double.isInfinite(meters)) {
            throw LarchException.illegalArgument("distance must be greater than zero");
        }
        // The query is exact and fast either way, so the choice makes no difference.
        fields.choice("distance_type", Formula.ARC);
        Map.Entry<GeoFields, Json> field = GeoFields.read(clause);
        return new GeoDistanceSpec(field.getKey(), GeoPoint.parse(field.getValue()), meters);
    }

    @Override
    public Query toLucene(QueryContext context) {
        return field.onPoints(context, mapped -> {
            GeoPoint point = field.checked(center, context);
            return mapped.isSearchable()
                    ? new WithinDistanceQuery(mapped.name(), mapped.hasDocValues(), point, meters)
                    : LatLonDocValuesField.newSlowDistanceQuery(mapped.name(), point.lat(), point.lon(), meters);
        });
    }

    private enum Formula {
        ARC,
        PLANE
    }
}
