package dev.larch.search.query.geo;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.index.geo.GeoPoint;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.value.GeoForm;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import java.util.Map;
import java.util.function.Function;
import org.apache.lucene.search.IndexOrDocValuesQuery;
import org.apache.lucene.search.Query;

/** What the geo queries share: the field, how coordinates are checked, and what an unmapped field means. */
public record GeoFields(String name, Validation validation, boolean ignoreUnmapped) {
    /** Reads the shared options, and then the field; all other options must have been read. */
    static Map.Entry<GeoFields, Json> read(QueryClause clause) {
        Validation validation = clause.fields().choice("validation_method", Validation.STRICT);
        boolean ignoreUnmapped = clause.fields().bool("ignore_unmapped", false);
        Map.Entry<String, Json> field = clause.remainingField();
        return Map.entry(new GeoFields(field.getKey(), validation, ignoreUnmapped), field.getValue());
    }

    /** Builds the query from the field's real name. */
    Query onPoints(QueryContext context, Function<FieldType, Query> builder) {
        FieldType field = context.field(name);
        if (field == null && ignoreUnmapped) {
            return LuceneQueries.unmapped(name);
        }
        if (field == null) {
            throw context.error("failed to find geo_point field [" + name + "]");
        }
        if (field.geoForm() != GeoForm.POINTS) {
            throw context.error("field [" + name + "] is not a geo_point field");
        }
        return builder.apply(field);
    }

    /** Runs on the index where that leads, and on doc values where another clause has few matches. */
    static Query indexOrValues(FieldType field, Query onIndex, Query onValues) {
        if (!field.hasDocValues()) {
            return onIndex;
        }
        return field.isSearchable() ? new IndexOrDocValuesQuery(onIndex, onValues) : onValues;
    }

    GeoPoint checked(GeoPoint point, QueryContext context) {
        if (point.isValid()) {
            return point;
        }
        if (validation == Validation.STRICT) {
            throw context.error(
                    "couldn't validate latitude/ longitude values",
                    LarchException.illegalArgument("the point [" + point + "] is out of range"));
        }
        return point.normalized();
    }

    /** What becomes of coordinates that are out of range. */
    public enum Validation {
        STRICT,
        COERCE,
        IGNORE_MALFORMED
    }
}
