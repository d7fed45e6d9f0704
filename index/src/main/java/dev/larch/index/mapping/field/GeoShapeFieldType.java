package dev.larch.index.mapping.field;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonString;
import dev.larch.index.geo.GeoShape;
import dev.larch.index.geo.ShapeCost;
import dev.larch.index.geo.ShapeGeometry;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.value.GeoForm;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.LatLonShape;
import org.apache.lucene.geo.LatLonGeometry;
import org.apache.lucene.geo.Line;
import org.apache.lucene.geo.Point;
import org.apache.lucene.geo.Polygon;
import org.apache.lucene.geo.Rectangle;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** The type {@code geo_shape}: points, lines and polygons, indexed as the triangles of Lucene's {@code LatLonShape}. */
public final class GeoShapeFieldType extends FieldType {
    static final Option<String> ORIENTATION = Option.of(
                    "orientation",
                    "RIGHT",
                    json -> ShapeGeometry.isClockwise(json.asString("orientation")) ? "LEFT" : "RIGHT")
            .updatable()
            .printedWhenGiven();
    static final Option<Boolean> CLOSE_RINGS =
            Option.bool("coerce", false).updatable().printedWhenGiven();
    static final List<Option<?>> OPTIONS = List.of(
            FieldOptions.INDEX,
            FieldOptions.STORE,
            ORIENTATION,
            CLOSE_RINGS,
            FieldOptions.IGNORE_MALFORMED,
            GeoPointFieldType.IGNORE_Z_VALUE,
            FieldOptions.META,
            // These set the precision of an approximate index. Shapes are indexed exactly, which meets any of them.
            Option.json("tree"),
            Option.json("tree_levels"),
            Option.json("precision"),
            Option.json("strategy"),
            Option.json("distance_error_pct"),
            Option.json("points_only"));

    /** A point can be written in four characters. */
    private static final int BYTES_PER_WKT_CHARACTER = 12;

    GeoShapeFieldType(FieldDefinition definition) {
        super(definition);
    }

    @Override
    public GeoForm geoForm() {
        return GeoForm.SHAPES;
    }

    @Override
    public boolean takesTextQueries() {
        return false;
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        if (value.json() instanceof JsonString(String text)) {
            sink.budget().requireRoom((long) text.length() * BYTES_PER_WKT_CHARACTER);
        }
        GeoShape shape = read(value.json());
        ShapeCost cost = ShapeCost.of(shape);
        sink.budget().step(cost.steps());
        sink.budget().requireRoom(cost.bytes());
        List<Field> triangles = new ArrayList<>();
        for (LatLonGeometry part :
                ShapeGeometry.toLucene(shape, options().get(ORIENTATION).equals("LEFT"))) {
            Collections.addAll(triangles, tessellate(part));
        }
        if (isSearchable()) {
            triangles.forEach(sink::add);
        }
        markPresent(sink);
    }

    private GeoShape read(Json json) {
        return GeoShape.parse(
                json, options().get(GeoPointFieldType.IGNORE_Z_VALUE), options().get(CLOSE_RINGS));
    }

    private Field[] tessellate(LatLonGeometry part) {
        return switch (part) {
            case Point point -> LatLonShape.createIndexableFields(name(), point.getLat(), point.getLon());
            case Line line -> LatLonShape.createIndexableFields(name(), line);
            case Polygon polygon -> LatLonShape.createIndexableFields(name(), polygon);
            case Rectangle box -> tessellate(outline(box));
            default -> throw LarchException.illegalArgument("CIRCLE geometry is not supported");
        };
    }

    private static LatLonGeometry outline(Rectangle box) {
        if (box.minLat == box.maxLat || box.minLon == box.maxLon) {
            return new Line(new double[] {box.minLat, box.maxLat}, new double[] {box.minLon, box.maxLon});
        }
        return new Polygon(
                new double[] {box.minLat, box.minLat, box.maxLat, box.maxLat, box.minLat},
                new double[] {box.minLon, box.maxLon, box.maxLon, box.minLon, box.minLon});
    }

    @Override
    public Query termQuery(Object value, QueryScope scope) {
        throw ErrorCode.QUERY_SHARD.error(
                "Geometry fields do not support exact searching, use dedicated geometry queries instead: [" + name()
                        + "]");
    }

    @Override
    public Object valueFromSource(Json value, @Nullable String format) {
        return GeoPointFieldType.show(read(value), format);
    }
}
