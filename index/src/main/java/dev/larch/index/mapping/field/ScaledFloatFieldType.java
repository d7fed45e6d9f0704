package dev.larch.index.mapping.field;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonString;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.value.ValueKind;
import java.math.BigDecimal;
import java.util.List;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.SortField;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** The type {@code scaled_float}: a number multiplied by a fixed factor and kept as a long. */
public final class ScaledFloatFieldType extends LongEncodedFieldType {
    static final Option<Double> SCALING_FACTOR = Option.of("scaling_factor", null, json -> {
        double factor = json.asDouble("scaling_factor");
        if (!Double.isFinite(factor) || factor <= 0) {
            throw LarchException.illegalArgument("[scaling_factor] must be a positive number, got [" + factor + "]");
        }
        return factor;
    });
    static final List<Option<?>> OPTIONS =
            FieldOptions.join(NumberFieldType.optionsOf(NumberKind.DOUBLE), SCALING_FACTOR);

    private final double factor;
    private final double inverse;
    private final boolean coerce;

    ScaledFloatFieldType(FieldDefinition definition) {
        super(definition, Long.BYTES);
        if (!options().isGiven(SCALING_FACTOR)) {
            throw LarchException.illegalArgument("Field [scaling_factor] is required");
        }
        factor = options().get(SCALING_FACTOR);
        inverse = 1 / factor;
        coerce = FieldOptions.coerces(definition);
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        if (!(coerce && value.token() == JsonToken.VALUE_STRING && value.text().isEmpty())) {
            indexRaw(read(value, coerce), sink);
        }
    }

    private long read(SourceValue value, boolean lenient) {
        return Math.round(NumberKind.DOUBLE.toDouble(NumberKind.DOUBLE.read(value, lenient)) * factor);
    }

    @Override
    public Query termQuery(Object value, QueryScope scope) {
        requireIndexed();
        return boosted(rawRangeQuery(new RawRange(rawOf(value), rawOf(value))));
    }

    @Override
    public Query termsQuery(List<?> values, QueryScope scope) {
        requireIndexed();
        return LongPoint.newSetQuery(
                name(), values.stream().mapToLong(this::rawOf).toArray());
    }

    @Override
    public RawRange rawRange(RangeBounds bounds, QueryScope scope) {
        return NumberKind.LONG.range(new RangeBounds(
                bounds.from() == null ? null : scaled(bounds.from()),
                bounds.to() == null ? null : scaled(bounds.to()),
                bounds.includeFrom(),
                bounds.includeTo()));
    }

    /** In decimal arithmetic, so that 79.99 times 100 is 7999 and not just under it. */
    private BigDecimal scaled(Object value) {
        double number = NumberKind.DOUBLE.toDouble(NumberKind.DOUBLE.parse(text(value), true));
        BigDecimal product = BigDecimal.valueOf(number).multiply(BigDecimal.valueOf(factor));
        return product.max(BigDecimal.valueOf(Long.MIN_VALUE)).min(BigDecimal.valueOf(Long.MAX_VALUE));
    }

    @Override
    protected long rawOf(Object value) {
        return Math.round(scaled(value).doubleValue());
    }

    @Override
    public ValueKind valueKind() {
        return fromDocValues(ValueKind.DOUBLE);
    }

    @Override
    public double toDouble(long raw) {
        return raw * inverse;
    }

    @Override
    public @Nullable SortField sortField(boolean reverse, boolean max, @Nullable Object missing) {
        return null;
    }

    @Override
    public @Nullable Object valueFromSource(Json value, @Nullable String format) {
        refuseFormat(format);
        return value.equals(new JsonString("")) ? null : read(SourceValue.of(value), true) / factor;
    }

    @Override
    public Object valueFromStored(Object stored) {
        return ((Number) stored).longValue() / factor;
    }
}
