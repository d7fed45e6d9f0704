package dev.larch.search.query.score;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.unit.Durations;
import dev.larch.index.geo.DistanceUnit;
import dev.larch.index.geo.GeoPoint;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.value.DateUnit;
import dev.larch.index.mapping.value.ValueKind;
import dev.larch.search.query.NumericFields;
import dev.larch.search.query.QueryContext;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.apache.lucene.index.SortedNumericDocValues;
import org.jspecify.annotations.Nullable;

/** The {@code gauss}, {@code exp} and {@code linear} functions, which fall with the distance from an origin. */
public record DecayFunction(
        String curve,
        String field,
        @Nullable Json origin,
        String scale,
        @Nullable String offset,
        double decay,
        Mode mode)
        implements ScoreFunction {

    static DecayFunction parse(JsonFields fields) {
        Mode mode = fields.choice("multi_value_mode", Mode.MIN);
        JsonObject rest = fields.rest();
        if (rest.size() != 1) {
            throw LarchException.parsing("malformed score function score parameters.");
        }
        String field = rest.keys().iterator().next();
        JsonFields options = rest.object(field).fields(fields.owner());
        DecayFunction function = new DecayFunction(
                fields.owner(),
                field,
                options.get("origin"),
                options.requiredString("scale"),
                options.string("offset"),
                options.doubleValue("decay", 0.5),
                mode);
        options.finish(key -> ErrorCode.PARSE.error("parameter [" + key + "] not supported!"));
        if (!(function.decay > 0 && function.decay < 1)) {
            throw LarchException.illegalArgument("function_score : decay must be in the range [0..1].");
        }
        return function;
    }

    @Override
    public Bound bind(QueryContext context) {
        FieldType type = context.field(field);
        if (type == null) {
            throw LarchException.parsing("unknown field [" + field + "]");
        }
        DateUnit dates = type.dateUnit();
        if (dates != null) {
            String start = origin == null ? "now" : origin.asString("origin");
            double millis = (double) dates.toMillis(DateOrigins.raw(type, start, false, context));
            return decaying(type, raw -> Math.abs((double) dates.toMillis(raw) - millis), text ->
                    (double) Durations.parse(text, "scale").toMillis());
        }
        if (origin == null) {
            throw ErrorCode.PARSE.error("both [scale] and [origin] must be set for [" + field + "].");
        }
        if (type.valueKind() == ValueKind.GEO_POINT) {
            GeoPoint center = GeoPoint.parse(origin);
            return decaying(
                    type,
                    raw -> GeoPoint.arcDistance(
                            center.lat(), center.lon(), GeoPoint.decodeLat(raw), GeoPoint.decodeLon(raw)),
                    DistanceUnit::parseMeters);
        }
        if (!NumericFields.isNumeric(type)) {
            throw LarchException.parsing("field [" + field + "] is of type [" + type.typeName()
                    + "], but only numeric types are supported.");
        }
        double center = origin.asDouble("origin");
        return decaying(type, raw -> Math.abs(type.toDouble(raw) - center), Double::parseDouble);
    }

    private Bound decaying(FieldType type, LongToDoubleFunction distance, ToDoubleFunction<String> lengths) {
        double free = offset == null ? 0 : lengths.applyAsDouble(offset);
        double width = lengths.applyAsDouble(scale);
        if (!(width > 0) || !(free >= 0)) {
            throw LarchException.illegalArgument("function_score : scale must be > 0.0 and offset must be >= 0.0");
        }
        DoubleUnaryOperator fall = fall(width);
        return leaf -> {
            SortedNumericDocValues values = type.numbers(leaf.reader());
            return (document, _) -> {
                if (!values.advanceExact(document)) {
                    return 1;
                }
                double[] distances = new double[values.docValueCount()];
                for (int index = 0; index < distances.length; index++) {
                    distances[index] = Math.max(0, distance.applyAsDouble(values.nextValue()) - free);
                }
                return fall.applyAsDouble(distances.length == 1 ? distances[0] : mode.pick(distances));
            };
        };
    }

    /** The curve that is 1 at no distance and {@code decay} at the given one. */
    private DoubleUnaryOperator fall(double width) {
        double logarithm = Math.log(decay);
        return switch (curve) {
            case "gauss" -> distance -> Math.exp(logarithm * (distance / width) * (distance / width));
            case "exp" -> distance -> Math.exp(logarithm * distance / width);
            default -> distance -> Math.max(0, 1 - (1 - decay) * distance / width);
        };
    }

    @Override
    public String description() {
        return "Function for field " + field + ": " + curve + "(origin=" + origin + ", scale=" + scale + ", offset="
                + (offset == null ? "0" : offset) + ", decay=" + decay + ")";
    }

    /** Which distance counts where a field has several values. */
    public enum Mode {
        MIN,
        MAX,
        AVG,
        SUM,
        MEDIAN;

        double pick(double[] distances) {
            Arrays.sort(distances);
            int count = distances.length;
            return switch (this) {
                case MIN -> distances[0];
                case MAX -> distances[count - 1];
                case AVG -> Arrays.stream(distances).sum() / count;
                case SUM -> Arrays.stream(distances).sum();
                case MEDIAN -> (distances[(count - 1) / 2] + distances[count / 2]) / 2;
            };
        }
    }
}
