package dev.larch.search.aggs.values;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonNumber;
import dev.larch.common.text.Scalars;
import dev.larch.common.time.TimeZones;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import dev.larch.script.ScriptSource;
import dev.larch.search.aggs.core.AggregationContext;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregatorSite;
import java.io.IOException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * The options that say where an aggregation gets its values.
 *
 * @param script computes the values, from those of the field if there is one
 * @param hashTerms whether to do without global ordinals
 */
public record ValuesRequest(
        @Nullable String field,
        @Nullable ScriptSource script,
        @Nullable Json missing,
        @Nullable ValueType type,
        @Nullable String format,
        @Nullable ZoneId zone,
        boolean hashTerms) {

    /** Reads {@code field}, {@code script}, {@code missing}, {@code value_type} and {@code format}. */
    public static ValuesRequest parse(AggregationOptions options) {
        JsonFields fields = options.fields();
        String type = fields.string("value_type");
        ValuesRequest request = new ValuesRequest(
                fields.string("field"),
                options.script("script"),
                fields.get("missing"),
                type == null ? null : ValueType.parse(type),
                fields.string("format"),
                null,
                false);
        if (request.field == null && request.script == null) {
            throw LarchException.illegalArgument("Required one of fields [field, script], but none were specified. ");
        }
        return request;
    }

    /** Reads {@code time_zone} as well. */
    public static ValuesRequest parseWithZone(AggregationOptions options) {
        ValuesRequest plain = parse(options);
        Json given = options.fields().get("time_zone");
        ZoneId zone = switch (given) {
            case null -> null;
            case JsonNumber hours
            when Math.abs(hours.value().doubleValue()) <= 18 ->
                ZoneOffset.ofHours(hours.value().intValue());
            default -> TimeZones.parse(given.asString("time_zone"));
        };
        return new ValuesRequest(plain.field, plain.script, plain.missing, plain.type, plain.format, zone, false);
    }

    /** Reads {@code execution_hint} as well. */
    public static ValuesRequest parseWithHint(AggregationOptions options) {
        ValuesRequest plain = parse(options);
        String hint = options.fields().string("execution_hint", "global_ordinals");
        boolean hashTerms = hint.equals("map") || hint.equals("bytes_hash");
        options.require(
                hashTerms || hint.startsWith("global_ordinals"),
                "execution_hint",
                "Unknown `execution_hint`: [" + hint + "], expected any of [map, global_ordinals]");
        return new ValuesRequest(plain.field, plain.script, plain.missing, plain.type, plain.format, null, hashTerms);
    }

    public static ValuesRequest ofField(String field, @Nullable Json missing) {
        return new ValuesRequest(field, null, missing, null, null, null, false);
    }

    public ZoneId zoneOrUtc() {
        return zone == null ? ZoneOffset.UTC : zone;
    }

    public ValuesSource resolve(AggregatorSite site, ValuesUse use) throws IOException {
        AggregationContext context = site.context();
        FieldType mapped = field == null ? null : context.queries().field(field);
        ValuesSource source = mapped == null ? withoutField(site, use) : fromField(site, mapped, use);
        if (missing == null) {
            return source;
        }
        if (source.kind() == ValueKind.RANGE) {
            throw LarchException.illegalArgument("Can't apply missing values on a range field [" + field + "]");
        }
        if (source.kind() == ValueKind.LONG && source.format().isRaw() && missing.asDouble("missing") % 1 != 0) {
            source = source.asFractions();
        }
        return source.withMissing(missingCode(source, missing, site), site.memory());
    }

    private static long missingCode(ValuesSource source, Json value, AggregatorSite site) throws IOException {
        if (source.kind().isNumeric()
                && value instanceof JsonNumber number
                && !(source.format() instanceof ValueFormat.Dates)) {
            return source.kind() == ValueKind.LONG
                    ? number.value().longValue()
                    : ValuesSource.encode(number.value().doubleValue());
        }
        return source.parse(value, site.nowFor(value));
    }

    private ValuesSource fromField(AggregatorSite site, FieldType mapped, ValuesUse use) throws IOException {
        ValueKind kind = mapped.valueKind();
        ValueFormat shown = mapped.valueFormat(format, zone);
        if (!use.accepts(kind) || (use == ValuesUse.ADDRESSES && !shown.equals(ValueFormat.IP))) {
            throw LarchException.illegalArgument("Field [" + field + "] of type [" + mapped.typeName()
                    + "] is not supported for aggregation [" + site.request().type() + "]");
        }
        ValuesSource source = ValuesSource.of(site.context(), mapped, shown, hashTerms || kind == ValueKind.RANGE);
        if (script == null) {
            return source;
        }
        ValueKind scripted = kind == ValueKind.LONG ? ValueKind.DOUBLE : kind;
        if (type != null && use.accepts(type.kind())) {
            scripted = type.kind();
        }
        boolean keepsFormat = scripted.isNumeric() == kind.isNumeric();
        return ScriptValues.of(site, script, source, scripted, keepsFormat ? source.format() : ValueFormat.RAW);
    }

    private ValuesSource withoutField(AggregatorSite site, ValuesUse use) {
        ValueType effective = type == null ? use.assumedType() : type;
        if (!use.accepts(effective.kind())) {
            throw LarchException.illegalArgument("Values of type [" + Scalars.nameOf(effective)
                    + "] are not supported for aggregation [" + site.request().type() + "]");
        }
        ValueKind kind = effective.kind();
        ValueFormat shown = effective.format(format, zone);
        if (field == null && script != null) {
            return ScriptValues.of(site, script, null, kind, shown);
        }
        TermDictionary terms = kind == ValueKind.BYTES ? new HashedTerms(site.memory()) : null;
        return new ValuesSource(kind, shown, null, terms, CodeRange.EMPTY, false, _ -> LeafValues.NONE);
    }
}
