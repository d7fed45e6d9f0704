package dev.larch.search.query.geo;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.geo.GeoShape;
import dev.larch.index.geo.ShapeGeometry;
import dev.larch.index.mapping.SourcePaths;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.value.GeoForm;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.lucene.document.LatLonPoint;
import org.apache.lucene.document.LatLonShape;
import org.apache.lucene.document.ShapeField;
import org.apache.lucene.geo.LatLonGeometry;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.Query;

/** The {@code geo_shape} query, on shapes or on points. The shape is GeoJSON or WKT. */
public record GeoShapeSpec(String field, Json shape, ShapeField.QueryRelation relation, boolean ignoreUnmapped)
        implements QuerySpec {

    public static QuerySpec parse(QueryClause clause) {
        boolean ignoreUnmapped = clause.fields().bool("ignore_unmapped", false);
        Map.Entry<String, Json> field = clause.remainingField();
        JsonFields options = field.getValue().asObject(field.getKey()).fields(clause.type());
        ShapeField.QueryRelation relation = options.choice("relation", ShapeField.QueryRelation.INTERSECTS);
        options.raw("strategy");
        Json shape = options.get("shape");
        JsonObject indexed = options.object("indexed_shape");
        options.finish(clause::unsupported);
        if (shape == null && indexed == null) {
            throw LarchException.illegalArgument("either shape or indexedShapeId is required");
        }
        shape = indexed == null ? Objects.requireNonNull(shape) : lookUp(clause, indexed.fields("indexed_shape"));
        GeoShape.parse(shape);
        return new GeoShapeSpec(field.getKey(), shape, relation, ignoreUnmapped);
    }

    private static Json lookUp(QueryClause clause, JsonFields fields) {
        String id = fields.requiredString("id");
        String index = fields.string("index", "shapes");
        String type = fields.string("type");
        String path = fields.string("path", "shape");
        String routing = fields.string("routing");
        fields.finish(clause::unsupported);
        JsonObject source = clause.lookUp(index, type, id, routing);
        if (source == null) {
            throw LarchException.illegalArgument("Shape with ID [" + id + "] not found");
        }
        List<Json> shapes = SourcePaths.valuesAt(source, path);
        if (shapes.isEmpty()) {
            throw LarchException.illegalArgument("Shape with name [" + id + "] found but missing " + path + " field");
        }
        return shapes.getFirst();
    }

    @Override
    public Query toLucene(QueryContext context) {
        FieldType mapped = context.field(field);
        if (mapped == null && ignoreUnmapped) {
            return LuceneQueries.unmapped(field);
        }
        if (mapped == null) {
            throw context.error("failed to find geo_shape or geo_point field [" + field + "]");
        }
        if (mapped.geoForm() == null) {
            throw context.error(
                    "Field [" + field + "] is of unsupported type [" + mapped.typeName() + "] for [geo_shape] query");
        }
        LatLonGeometry[] parts =
                ShapeGeometry.toLucene(GeoShape.parse(shape), false).toArray(LatLonGeometry[]::new);
        if (parts.length == 0) {
            return LuceneQueries.none("the shape is empty");
        }
        Query matching = mapped.geoForm() == GeoForm.SHAPES
                ? LatLonShape.newGeometryQuery(mapped.name(), relation, parts)
                : LatLonPoint.newGeometryQuery(mapped.name(), relation, parts);
        // Unlike the other geo queries, this one adds nothing to the score in Elasticsearch 7.10.
        return new BoostQuery(matching, 0);
    }
}
