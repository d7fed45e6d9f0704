package dev.larch.search.query.geo;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.index.geo.GeoPoint;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.lucene.document.LatLonDocValuesField;
import org.apache.lucene.document.LatLonPoint;
import org.apache.lucene.geo.Polygon;
import org.apache.lucene.search.Query;

/** The {@code geo_polygon} query; the last point is the first again. */
public record GeoPolygonSpec(GeoFields field, List<GeoPoint> ring) implements QuerySpec {
    private static final int MIN_RING_SIZE = 4;

    public static QuerySpec parse(QueryClause clause) {
        Map.Entry<GeoFields, Json> field = GeoFields.read(clause);
        JsonFields options = field.getValue().asObject(field.getKey().name()).fields(clause.type());
        List<GeoPoint> ring = new ArrayList<>();
        options.list("points").forEach(point -> ring.add(GeoPoint.parse(point)));
        options.finish(clause::unsupported);
        if (!ring.isEmpty() && !ring.getFirst().equals(ring.getLast())) {
            ring.add(ring.getFirst());
        }
        if (ring.size() < MIN_RING_SIZE) {
            throw LarchException.illegalArgument("too few points defined for geo_polygon query");
        }
        return new GeoPolygonSpec(field.getKey(), ring);
    }

    @Override
    public Query toLucene(QueryContext context) {
        return field.onPoints(context, mapped -> {
            List<GeoPoint> points =
                    ring.stream().map(point -> field.checked(point, context)).toList();
            Polygon polygon = new Polygon(
                    points.stream().mapToDouble(GeoPoint::lat).toArray(),
                    points.stream().mapToDouble(GeoPoint::lon).toArray());
            return GeoFields.indexOrValues(
                    mapped,
                    LatLonPoint.newPolygonQuery(mapped.name(), polygon),
                    LatLonDocValuesField.newSlowPolygonQuery(mapped.name(), polygon));
        });
    }
}
