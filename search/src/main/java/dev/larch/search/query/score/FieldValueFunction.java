package dev.larch.search.query.score;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.text.Scalars;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.query.NumericFields;
import dev.larch.search.query.QueryContext;
import org.apache.lucene.index.SortedNumericDocValues;
import org.jspecify.annotations.Nullable;

/** The {@code field_value_factor} function. */
public record FieldValueFunction(
        String field,
        float factor,
        Modifier modifier,
        @Nullable Double missing) implements ScoreFunction {

    static FieldValueFunction parse(JsonFields fields) {
        return new FieldValueFunction(
                fields.requiredString("field"),
                fields.floatValue("factor", 1),
                fields.choice("modifier", Modifier.NONE),
                fields.doubleValue("missing"));
    }

    @Override
    public Bound bind(QueryContext context) {
        FieldType type = context.field(field);
        if (type == null) {
            if (missing == null) {
                throw LarchException.illegalArgument(
                        "Unable to find a field mapper for field [" + field + "]. No 'missing' value defined.");
            }
            return _ -> (_, _) -> apply(missing);
        }
        NumericFields.check(type, "field_value_factor");
        return leaf -> {
            SortedNumericDocValues values = type.numbers(leaf.reader());
            return (document, _) -> apply(values.advanceExact(document) ? type.toDouble(values.nextValue()) : absent());
        };
    }

    private double absent() {
        if (missing == null) {
            throw LarchException.illegalArgument("Missing value for field [" + field + "]");
        }
        return missing;
    }

    private double apply(double value) {
        double result = modifier.apply(value * factor);
        if (result < 0) {
            throw LarchException.illegalArgument("field value function must not produce negative scores, but got: ["
                    + result + "] for field value: [" + value + "]");
        }
        return result;
    }

    @Override
    public String description() {
        return "field value function: " + Scalars.nameOf(modifier) + "(doc['" + field + "'].value"
                + (missing == null ? "" : "?:" + missing) + " * factor=" + factor + ")";
    }

    /** What is done to the value after the factor. */
    public enum Modifier {
        NONE,
        LOG,
        LOG1P,
        LOG2P,
        LN,
        LN1P,
        LN2P,
        SQUARE,
        SQRT,
        RECIPROCAL;

        double apply(double value) {
            return switch (this) {
                case NONE -> value;
                case LOG -> Math.log10(value);
                case LOG1P -> Math.log10(value + 1);
                case LOG2P -> Math.log10(value + 2);
                case LN -> Math.log(value);
                case LN1P -> Math.log1p(value);
                case LN2P -> Math.log1p(value + 1);
                case SQUARE -> value * value;
                case SQRT -> Math.sqrt(value);
                case RECIPROCAL -> 1 / value;
            };
        }
    }
}
