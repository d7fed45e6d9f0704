package dev.larch.index.mapping.field;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonNumber;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.index.geo.GeoHashes;
import dev.larch.index.geo.GeoPoint;
import dev.larch.index.geo.GeoShape;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.value.GeoForm;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import java.time.ZoneId;
import java.util.List;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.index.DocValuesType;
import org.apache.lucene.index.IndexableFieldType;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.NumericUtils;
import org.jspecify.annotations.Nullable;

/** The type {@code geo_point}. It is indexed as Lucene's {@code LatLonPoint} and {@code LatLonDocValuesField} are. */
public final class GeoPointFieldType extends FieldType {
    static final Option<Boolean> IGNORE_Z_VALUE =
            Option.bool("ignore_z_value", true).updatable().printedWhenGiven();
    static final List<Option<?>> OPTIONS = FieldOptions.basicAnd(
            FieldOptions.IGNORE_MALFORMED, IGNORE_Z_VALUE, FieldOptions.nullValue(GeoPointFieldType::asObject));

    private final IndexableFieldType luceneType;
    private final boolean ignoreAltitude;

    GeoPointFieldType(FieldDefinition definition) {
        super(definition);
        DocValuesType docValues = hasDocValues() ? DocValuesType.SORTED_NUMERIC : DocValuesType.NONE;
        luceneType = LuceneFields.pointType(isSearchable(), 2, Integer.BYTES, docValues, false);
        ignoreAltitude = options().get(IGNORE_Z_VALUE);
    }

    private static JsonObject asObject(Json json) {
        GeoPoint point = GeoPoint.parse(json);
        return JsonObject.builder()
                .put("lat", point.lat())
                .put("lon", point.lon())
                .build();
    }

    /** A shape as the {@code fields} option shows it: in the format "geojson" (the default) or "wkt". */
    static Object show(GeoShape shape, @Nullable String format) {
        return switch (format == null ? "geojson" : format) {
            case "geojson" -> shape.toGeoJson();
            case "wkt" -> shape.toWellKnownText();
            default -> throw LarchException.illegalArgument("Unrecognized geometry format [" + format + "].");
        };
    }

    @Override
    public GeoForm geoForm() {
        return GeoForm.POINTS;
    }

    @Override
    public boolean takesTextQueries() {
        return false;
    }

    @Override
    public boolean takesArrays() {
        return true;
    }

    @Override
    public List<Json> splitValues(Json value) {
        return points(value);
    }

    /** An array of numbers is one point, and any other array is a list of points. */
    static List<Json> points(Json value) {
        List<Json> elements = value.asList();
        return !elements.isEmpty() && elements.getFirst() instanceof JsonNumber ? List.of(value) : elements;
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        GeoPoint point = read(value.json());
        if (isSearchable() || hasDocValues()) {
            long encoded = point.encode();
            byte[] packed = new byte[2 * Integer.BYTES];
            NumericUtils.intToSortableBytes((int) (encoded >>> 32), packed, 0);
            NumericUtils.intToSortableBytes((int) encoded, packed, Integer.BYTES);
            sink.add(LuceneFields.number(name(), luceneType, packed, encoded));
        }
        if (isStored()) {
            sink.add(new StoredField(name(), point.toString()));
        }
        markPresent(sink);
    }

    private GeoPoint read(Json json) {
        GeoPoint point = GeoPoint.parse(json, ignoreAltitude);
        if (point.isValid()) {
            return point;
        }
        if (ignoresMalformed() && Double.isFinite(point.lat()) && Double.isFinite(point.lon())) {
            return point.normalized();
        }
        String fault =
                Math.abs(point.lat()) <= 90 ? "longitude value [" + point.lon() : "latitude value [" + point.lat();
        throw LarchException.illegalArgument("illegal " + fault + "] for " + name());
    }

    @Override
    public Query termQuery(Object value, QueryScope scope) {
        throw ErrorCode.QUERY_SHARD.error(
                "Geometry fields do not support exact searching, use dedicated geometry queries instead: [" + name()
                        + "]");
    }

    @Override
    public ValueKind valueKind() {
        return fromDocValues(ValueKind.GEO_POINT);
    }

    @Override
    public ValueFormat valueFormat(@Nullable String format, @Nullable ZoneId zone) {
        return plain(ValueFormat.GEO_POINT, format, zone);
    }

    @Override
    public Object valueFromSource(Json value, @Nullable String format) {
        return show(new GeoShape.Single(read(value)), format);
    }

    /** A numeric multi-field gets the longitude if it is named lon and else the latitude; any other gets a geohash. */
    @Override
    public List<SourceValue> valuesForMultiField(SourceValue value, FieldType multiField) {
        if (value.isNull() || multiField instanceof GeoPointFieldType) {
            return List.of(value);
        }
        try {
            GeoPoint point = read(value.json());
            if (multiField instanceof NumberFieldType) {
                return List.of(SourceValue.of(Json.of(multiField.name().endsWith(".lon") ? point.lon() : point.lat())));
            }
            return List.of(SourceValue.of(
                    new JsonString(GeoHashes.toText(point.lat(), point.lon(), GeoHashes.MAX_PRECISION))));
        } catch (LarchException _) {
            return List.of();
        }
    }
}
