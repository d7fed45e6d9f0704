package dev.larch.index.mapping.field;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonString;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.value.ValueKind;
import java.util.List;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.SortField;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** The types {@code byte}, {@code short}, {@code integer}, {@code long}, {@code half_float}, {@code float} and {@code double}. */
public class NumberFieldType extends LongEncodedFieldType {

    private final NumberKind kind;
    private final boolean coerce;

    NumberFieldType(FieldDefinition definition, NumberKind kind) {
        super(definition, kind.width());
        this.kind = kind;
        this.coerce = FieldOptions.coerces(definition);
    }

    static List<Option<?>> optionsOf(NumberKind kind) {
        Option<Json> nullValue = FieldOptions.nullValue(json -> kind.toNumber(kind.read(SourceValue.of(json), true)));
        return FieldOptions.basicAnd(FieldOptions.IGNORE_MALFORMED, FieldOptions.COERCE, nullValue);
    }

    @Override
    public final boolean isCollapsible() {
        return true;
    }

    @Override
    public final boolean isSinglePrecision() {
        return kind == NumberKind.FLOAT || kind == NumberKind.HALF_FLOAT;
    }

    @Override
    public final boolean takesEveryInt() {
        return kind == NumberKind.INTEGER;
    }

    /** A number's {@code boost} counts in {@code _all} only. */
    @Override
    protected final Query boosted(Query query) {
        return query;
    }

    public final NumberKind kind() {
        return kind;
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        if (coerce && value.token() == JsonToken.VALUE_STRING && value.text().isEmpty()) {
            Json replacement = nullValue();
            if (replacement != null) {
                indexRaw(kind.read(SourceValue.of(replacement), true), sink);
            }
        } else {
            indexRaw(kind.read(value, coerce), sink);
        }
    }

    @Override
    protected final StoredField storedField(long raw) {
        return switch (kind.toNumber(raw)) {
            case Double number -> new StoredField(name(), number);
            case Float number -> new StoredField(name(), number);
            case Integer number -> new StoredField(name(), number);
            default -> new StoredField(name(), raw);
        };
    }

    @Override
    public final RawRange rawRange(RangeBounds bounds, QueryScope scope) {
        // A query on a small type may have bounds that no document could.
        return (kind == NumberKind.BYTE || kind == NumberKind.SHORT ? NumberKind.INTEGER : kind).range(bounds);
    }

    @Override
    protected final long rawOf(Object value) {
        return kind.parse(text(value), true);
    }

    @Override
    public final ValueKind valueKind() {
        return fromDocValues(kind.isWhole() ? ValueKind.LONG : ValueKind.DOUBLE);
    }

    @Override
    public final double toDouble(long raw) {
        return kind.toDouble(raw);
    }

    @Override
    public final @Nullable SortField sortField(boolean reverse, boolean max, @Nullable Object missing) {
        if (kind.isWhole()) {
            return super.sortField(reverse, max, missing);
        }
        int end = missingEnd(reverse, missing);
        double value = missing != null && end == 0 ? Double.parseDouble(text(missing)) : end * Double.POSITIVE_INFINITY;
        if (kind == NumberKind.DOUBLE) {
            return numericSort(this, SortField.Type.DOUBLE, reverse, max, value);
        }
        return numericSort(this, SortField.Type.FLOAT, reverse, max, (float) value);
    }

    @Override
    public @Nullable Object valueFromSource(Json value, @Nullable String format) {
        refuseFormat(format);
        Json given = value.equals(new JsonString("")) ? nullValue() : value;
        NumberKind shown = kind == NumberKind.HALF_FLOAT ? NumberKind.FLOAT : kind;
        return given == null ? null : shown.toNumber(shown.read(SourceValue.of(given), true));
    }
}
