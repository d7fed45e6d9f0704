package dev.larch.index.mapping.field;

import dev.larch.common.json.Json;
import dev.larch.common.time.DateFormatter;
import dev.larch.common.time.DateMath;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.option.OptionValues;
import dev.larch.index.mapping.value.DateUnit;
import dev.larch.index.mapping.value.ValueFormat;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The types {@code date} and {@code date_nanos}: an instant as milliseconds or nanoseconds since 1970. */
public final class DateFieldType extends LongEncodedFieldType {
    static final Option<String> FORMAT = Option.text("format", DateFormatter.DEFAULT_PATTERN);
    static final Option<String> LOCALE =
            Option.of("locale", "", json -> json.asString("locale").replace('-', '_'));
    static final List<Option<?>> OPTIONS = FieldOptions.basicAnd(
            FORMAT, LOCALE, FieldOptions.nullValue(json -> json.asString("null_value")), FieldOptions.IGNORE_MALFORMED);

    /** A smaller number could be a year. */
    private static final long SURELY_MILLIS = 10_000;

    private final DateFormatter formatter;
    private final boolean nanos;
    private final boolean numbersAreMillis;

    DateFieldType(FieldDefinition definition, boolean nanos) {
        super(definition, Long.BYTES);
        this.nanos = nanos;
        this.formatter = formatterOf(definition);
        this.numbersAreMillis = !nanos && formatter.readsNumbersAsMillis();
    }

    static DateFormatter formatterOf(FieldDefinition field) {
        OptionValues options = field.options();
        DateFormatter formatter =
                options.isGiven(FORMAT) ? field.index().dateFormatter(options.get(FORMAT)) : DateFormatter.DEFAULT;
        return options.isGiven(LOCALE)
                ? formatter.withLocale(Locale.forLanguageTag(options.get(LOCALE).replace('_', '-')))
                : formatter;
    }

    /** The raw values within a range query's bounds, which may use date math. */
    static RawRange range(RangeBounds bounds, DateFormatter own, boolean nanos, QueryScope scope) {
        DateFormatter formatter = bounds.format() == null ? own : DateFormatter.of(bounds.format());
        Object from = bounds.from();
        Object to = bounds.to();
        long first = from == null
                ? Long.MIN_VALUE
                : bound(from, !bounds.includeFrom(), formatter, bounds.zone(), nanos, scope);
        long last = to == null ? Long.MAX_VALUE : bound(to, bounds.includeTo(), formatter, bounds.zone(), nanos, scope);
        return NumberKind.between(first, from == null || bounds.includeFrom(), last, to == null || bounds.includeTo());
    }

    private static long bound(
            Object value,
            boolean roundUp,
            DateFormatter formatter,
            @Nullable ZoneId zone,
            boolean nanos,
            QueryScope scope) {
        if (value instanceof Long millis && !nanos && millis >= SURELY_MILLIS && formatter.readsNumbersAsMillis()) {
            return millis;
        }
        String text =
                value instanceof Double number ? BigDecimal.valueOf(number).toPlainString() : text(value);
        Instant instant =
                DateMath.parse(text, formatter, DateMath.usesNow(text) ? scope.nowMillis() : 0, roundUp, zone);
        if (!nanos) {
            return DateFormatter.toMillis(instant);
        }
        if (instant.getEpochSecond() < 0) {
            return -1;
        }
        return instant.isAfter(Instant.ofEpochSecond(0, Long.MAX_VALUE))
                ? Long.MAX_VALUE
                : ValueFormat.Dates.toNanos(instant);
    }

    public DateFormatter formatter() {
        return formatter;
    }

    /** The raw value of a date in the field's format. */
    public long parse(String text) {
        return nanos ? ValueFormat.Dates.toNanos(formatter.parse(text)) : formatter.parseMillis(text);
    }

    @Override
    public DateUnit dateUnit() {
        return nanos ? DateUnit.NANOS : DateUnit.MILLIS;
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        if (numbersAreMillis && value.isLong() && value.longValue() >= SURELY_MILLIS) {
            indexRaw(value.longValue(), sink);
        } else {
            indexRaw(parse(value.text()), sink);
        }
    }

    @Override
    public RawRange rawRange(RangeBounds bounds, QueryScope scope) {
        return range(bounds, formatter, nanos, scope);
    }

    @Override
    protected long rawOf(Object value) {
        return value instanceof Number number ? number.longValue() : NumberKind.LONG.parse(text(value), true);
    }

    @Override
    public ValueFormat.Dates valueFormat(@Nullable String format, @Nullable ZoneId zone) {
        DateFormatter chosen =
                format == null ? formatter : DateFormatter.of(format).withLocale(formatter.locale());
        return ValueFormat.Dates.of(zone == null ? chosen : chosen.withZone(zone), nanos);
    }

    @Override
    public Object valueFromSource(Json value, @Nullable String format) {
        return valueFormat(format, null).format(parse(value.asString(name())));
    }

    @Override
    public Object valueFromStored(Object stored) {
        return formatter.format(dateUnit().toInstant(((Number) stored).longValue()));
    }
}
