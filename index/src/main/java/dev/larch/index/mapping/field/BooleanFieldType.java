package dev.larch.index.mapping.field;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonString;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.index.IndexableFieldType;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.TermInSetQuery;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.TermRangeQuery;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** The type {@code boolean}: the terms T and F, with the doc values 1 and 0. */
public final class BooleanFieldType extends FieldType {
    static final List<Option<?>> OPTIONS = FieldOptions.basicAnd(
            FieldOptions.nullValue(json -> json.asBoolean("null_value")), FieldOptions.IGNORE_MALFORMED);

    private static final BytesRef TRUE = new BytesRef("T");
    private static final BytesRef FALSE = new BytesRef("F");

    private static final Set<String> LENIENT_FALSE = Set.of("false", "off", "no", "0", "0.0", "", "F");

    private final boolean lenient;
    private final IndexableFieldType luceneType;

    BooleanFieldType(FieldDefinition definition) {
        super(definition);
        lenient = definition.index().hasLegacyDefaults();
        luceneType = LuceneFields.numberedTermType(isSearchable(), hasDocValues());
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        boolean flag = value.token().isBoolean() ? value.token() == JsonToken.VALUE_TRUE : parse(value.text());
        if (isSearchable() || hasDocValues()) {
            sink.add(LuceneFields.numberedTerm(name(), luceneType, flag ? TRUE : FALSE, flag ? 1 : 0));
        }
        if (isStored()) {
            sink.add(new StoredField(name(), flag ? "T" : "F"));
        }
        markPresent(sink);
    }

    private boolean parse(String text) {
        if (lenient) {
            return !LENIENT_FALSE.contains(text);
        }
        return !text.isEmpty() && Option.readBoolean("value", new JsonString(text));
    }

    private BytesRef term(Object value) {
        if (lenient) {
            return parse(text(value)) ? TRUE : FALSE;
        }
        return switch (text(value)) {
            case "true" -> TRUE;
            case "false" -> FALSE;
            default ->
                throw LarchException.illegalArgument(
                        "Can't parse boolean value [" + text(value) + "], expected [true] or [false]");
        };
    }

    @Override
    public Query termQuery(Object value, QueryScope scope) {
        requireIndexed();
        return boosted(new TermQuery(new Term(name(), term(value))));
    }

    @Override
    public Query termsQuery(List<?> values, QueryScope scope) {
        requireIndexed();
        return new TermInSetQuery(name(), values.stream().map(this::term).toList());
    }

    @Override
    public Query rangeQuery(RangeBounds bounds, QueryScope scope) {
        requireIndexed();
        BytesRef from = bounds.from() == null ? null : term(bounds.from());
        BytesRef to = bounds.to() == null ? null : term(bounds.to());
        return new TermRangeQuery(name(), from, to, bounds.includeFrom(), bounds.includeTo());
    }

    @Override
    public ValueKind valueKind() {
        return fromDocValues(ValueKind.LONG);
    }

    @Override
    public ValueFormat valueFormat(@Nullable String format, @Nullable ZoneId zone) {
        return plain(ValueFormat.BOOLEAN, format, zone);
    }

    @Override
    public @Nullable SortField sortField(boolean reverse, boolean max, @Nullable Object missing) {
        int end = LongEncodedFieldType.missingEnd(reverse, missing);
        long raw = end > 0 ? Long.MAX_VALUE : Long.MIN_VALUE;
        if (missing != null && end == 0) {
            raw = switch (text(missing)) {
                case "true" -> 1;
                case "false" -> 0;
                default -> NumberKind.LONG.parse(text(missing), true);
            };
        }
        return LongEncodedFieldType.numericSort(this, SortField.Type.LONG, reverse, max, raw);
    }

    @Override
    public Object valueFromSource(Json value, @Nullable String format) {
        refuseFormat(format);
        return parse(value.asString(name()));
    }

    @Override
    public Object valueFromStored(Object stored) {
        return stored.equals("T");
    }
}
