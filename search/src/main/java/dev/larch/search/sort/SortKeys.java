package dev.larch.search.sort;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonNumber;
import dev.larch.index.geo.GeoPoint;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.FieldTypes;
import dev.larch.index.mapping.value.DateUnit;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import dev.larch.script.ScriptContext;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QueryScripts;
import dev.larch.search.script.SearchScript;
import dev.larch.search.sort.SortKey.Type;
import dev.larch.search.sort.SortSpec.ByDistance;
import dev.larch.search.sort.SortSpec.ByDocument;
import dev.larch.search.sort.SortSpec.ByField;
import dev.larch.search.sort.SortSpec.ByScore;
import dev.larch.search.sort.SortSpec.ByScript;
import dev.larch.search.sort.SortSpec.NestedScope;
import dev.larch.search.sort.SortSpec.NumericType;
import java.io.IOException;
import java.util.function.LongFunction;
import org.apache.lucene.document.IntPoint;
import org.apache.lucene.document.LatLonDocValuesField;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.PointValues;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.SortedNumericSortField;
import org.jspecify.annotations.Nullable;

/** Binds sort keys to a shard, with Lucene's own comparators wherever they give the right order. */
final class SortKeys {

    private final QueryContext context;

    SortKeys(QueryContext context) {
        this.context = context;
    }

    SortKey bind(SortSpec spec) throws IOException {
        return switch (spec) {
            case ByScore key ->
                new SortKey(new SortField(null, SortField.Type.SCORE, !key.descending()), Type.FLOAT, ValueFormat.RAW);
            case ByDocument key ->
                new SortKey(new SortField(null, SortField.Type.DOC, key.descending()), Type.INT, ValueFormat.RAW);
            case ByField key -> byField(key);
            case ByDistance key -> byDistance(key);
            case ByScript key -> byScript(key);
        };
    }

    private SortKey byScript(ByScript key) throws IOException {
        SearchScript script = QueryScripts.compile(
                context, key.script(), key.numeric() ? ScriptContext.NUMBER_SORT : ScriptContext.STRING_SORT);
        SortValues values = nested(SortValues.ofScript(script, key.numeric()), key.nested());
        Object missing =
                key.numeric() ? (key.descending() ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY) : null;
        return new SortKey(
                new ComputedSortField("_script", key, values, key.mode()::reduce, missing, script.needsScore()),
                key.numeric() ? Type.DOUBLE : Type.BYTES,
                ValueFormat.RAW);
    }

    private SortKey byDistance(ByDistance key) throws IOException {
        FieldType field = context.field(key.field());
        if (field == null && !key.ignoreUnmapped()) {
            throw LarchException.illegalArgument(
                    "failed to find mapper for [" + key.field() + "] for geo distance based sort");
        }
        if (field != null && field.valueKind() != ValueKind.GEO_POINT) {
            throw LarchException.illegalArgument(
                    "unable to sort by distance on field [" + key.field() + "] of type [" + field.typeName() + "]");
        }
        GeoPoint origin = key.origins().getFirst();
        boolean nearestFirst =
                !key.descending() && key.mode() == SortMode.MIN && key.origins().size() == 1;
        boolean inMeters = key.metersPerUnit() == 1;
        if (field != null && nearestFirst && inMeters && key.nested() == null && origin.isValid()) {
            return new SortKey(
                    LatLonDocValuesField.newDistanceSort(field.name(), origin.lat(), origin.lon()),
                    Type.DOUBLE,
                    ValueFormat.RAW);
        }
        SortValues values =
                field == null ? SortValues.none() : nested(SortValues.ofDistances(field, key), key.nested());
        return new SortKey(
                new ComputedSortField(key.field(), key, values, key.mode()::reduce, Double.POSITIVE_INFINITY, false),
                Type.DOUBLE,
                ValueFormat.RAW);
    }

    private SortKey byField(ByField key) throws IOException {
        FieldType mapped = context.field(key.field());
        FieldType field = mapped == null ? assumed(key) : mapped;
        ValueKind kind = field.valueKind();
        if (!field.isSortable()) {
            throw LarchException.illegalArgument("can't sort on " + field.typeName() + " field"
                    + (kind == ValueKind.GEO_POINT
                            ? " without using specific sorting feature, like geo_distance"
                            : ""));
        }
        if (!kind.isNumeric() && !key.mode().picksOneValue()) {
            throw shardError("we only support AVG, MEDIAN and SUM on number based fields");
        }
        if (!kind.isNumeric() && key.numericType() != null) {
            throw shardError("[numeric_type] option cannot be set on a non-numeric field, got " + field.typeName());
        }
        SortKey plain = mapped == null ? null : plain(key, field);
        if (plain != null) {
            return plain;
        }
        return kind.isNumeric() ? numbers(key, field, mapped != null) : terms(key, field, mapped != null);
    }

    private FieldType assumed(ByField key) {
        if (key.unmappedType() == null) {
            throw shardError("No mapping found for [" + key.field() + "] in order to sort on");
        }
        String type = key.unmappedType().equals("string") ? "keyword" : key.unmappedType();
        if (FieldTypes.find(type) == null) {
            throw LarchException.illegalArgument("No mapper found for type [" + type + "]");
        }
        return context.mapping().unmappedField(key.field(), type);
    }

    private @Nullable SortKey plain(ByField key, FieldType field) throws IOException {
        if (key.nested() != null || key.numericType() != null || !key.mode().picksOneValue() || key.standIn() != null) {
            return null;
        }
        SortField sort = field.sortField(
                key.descending(), key.mode() == SortMode.MAX, key.missing().asString("missing"));
        if (sort == null) {
            return null;
        }
        Type type = sort instanceof SortedNumericSortField numeric
                ? switch (numeric.getNumericType()) {
                    case INT -> Type.NARROW;
                    case FLOAT -> Type.FLOAT;
                    case DOUBLE -> Type.DOUBLE;
                    default -> Type.LONG;
                }
                : Type.BYTES;
        boolean decoded = field.valueKind() != ValueKind.DOUBLE || type == Type.FLOAT || type == Type.DOUBLE;
        return decoded && (type != Type.NARROW || avoidsExtremes(field))
                ? new SortKey(sort, type, field.valueFormat(null, null))
                : null;
    }

    /** Whether no value is so near the ends of an int that it could be taken for a missing one. */
    private boolean avoidsExtremes(FieldType field) throws IOException {
        if (!field.takesEveryInt()) {
            return true;
        }
        for (LeafReaderContext leaf : context.requireSearcher().getLeafContexts()) {
            PointValues points = leaf.reader().getPointValues(field.name());
            if (points != null
                    && (IntPoint.decodeDimension(points.getMinPackedValue(), 0) <= Integer.MIN_VALUE + 1
                            || IntPoint.decodeDimension(points.getMaxPackedValue(), 0) >= Integer.MAX_VALUE - 1)) {
                return false;
            }
        }
        return field.isSearchable();
    }

    private SortKey terms(ByField key, FieldType field, boolean mapped) throws IOException {
        ValueFormat format = field.valueFormat(null, null);
        Json standIn = key.standIn();
        Object missing = standIn == null ? null : format.parseBytes(standIn.asString("missing"));
        SortValues values = mapped ? nested(SortValues.ofTerms(field), key.nested()) : SortValues.none();
        return new SortKey(
                new ComputedSortField(key.field(), key, values, key.mode()::reduce, missing, false),
                Type.BYTES,
                format);
    }

    private SortKey numbers(ByField key, FieldType field, boolean mapped) throws IOException {
        NumericType target = key.numericType();
        boolean whole = target == null ? field.valueKind() == ValueKind.LONG : target != NumericType.DOUBLE;
        ValueFormat format = field.valueFormat(null, null);
        if (format instanceof ValueFormat.Dates dates && target != null) {
            format = ValueFormat.Dates.of(dates.formatter(), target == NumericType.DATE_NANOS);
        }
        LongFunction<Object> decode = whole ? wholeNumbers(field, target) : field::toDouble;
        SortValues values = mapped ? nested(SortValues.ofNumbers(field, decode), key.nested()) : SortValues.none();
        Object missing = missingNumber(key, whole, format);
        if (target == null && field.isSinglePrecision()) {
            return new SortKey(
                    new ComputedSortField(
                            key.field(), key, values, all -> toFloat(key.mode().reduce(all)), toFloat(missing), false),
                    Type.FLOAT,
                    format);
        }
        return new SortKey(
                new ComputedSortField(key.field(), key, values, key.mode()::reduce, missing, false),
                whole ? Type.LONG : Type.DOUBLE,
                format);
    }

    private static Float toFloat(Object number) {
        return ((Number) number).floatValue();
    }

    private static LongFunction<Object> wholeNumbers(FieldType field, @Nullable NumericType target) {
        DateUnit dates = field.dateUnit();
        if (dates != null && target != null) {
            return target == NumericType.DATE_NANOS ? dates::toNanos : dates::toMillis;
        }
        if (field.valueKind() == ValueKind.DOUBLE) {
            return raw -> (long) field.toDouble(raw);
        }
        return raw -> raw;
    }

    private Object missingNumber(ByField key, boolean whole, ValueFormat format) {
        Json standIn = key.standIn();
        boolean greatest = key.missingFirst() == key.descending();
        if (!whole) {
            double end = greatest ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
            return standIn == null ? end : standIn.asDouble("missing");
        }
        if (standIn == null) {
            return greatest ? Long.MAX_VALUE : Long.MIN_VALUE;
        }
        String text = standIn.asString("missing");
        return standIn instanceof JsonNumber || text.matches("-?[0-9]+")
                ? standIn.asLong("missing")
                : format.parseLong(text, false, context.nowMillis());
    }

    private SortValues nested(SortValues values, @Nullable NestedScope scope) throws IOException {
        return scope == null ? values : new NestedSortValues(values, scope, context);
    }

    private LarchException shardError(String reason) {
        return ErrorCode.QUERY_SHARD
                .error(reason)
                .withIndex(context.schema().name(), context.schema().uuid());
    }
}
