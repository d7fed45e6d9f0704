package dev.larch.index.mapping.field;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.value.FielddataCache;
import dev.larch.index.mapping.value.ValueKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Supplier;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.PrefixQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.SortField;
import org.jspecify.annotations.Nullable;

/** The field types through which metadata fields are searched, sorted and aggregated. */
public final class MetaFieldTypes {
    private static final FielddataCache.TermView EVERY_TERM = (term, _, _) -> term;

    private MetaFieldTypes() {}

    /**
     * The metadata fields of every index. {@code types} are the names of its mapping types; unless it may have
     * {@code severalTypes}, there is one at most and documents do not record it. {@code declared} gives its own fields.
     */
    public static List<FieldType> of(
            IndexContext index,
            List<String> types,
            boolean severalTypes,
            Supplier<SortedMap<String, FieldType>> declared) {
        String onlyType = types.isEmpty() ? DocumentKey.DEFAULT_TYPE : types.getFirst();
        List<FieldType> fields = new ArrayList<>();
        fields.add(new IdFieldType(
                FieldTypes.internal(MetaFields.ID, MetaFields.ID, index), severalTypes ? types : List.of()));
        fields.add(new ConstantFieldType(
                FieldTypes.internal(MetaFields.INDEX, MetaFields.INDEX, index), index.indexName()));
        if (severalTypes) {
            fields.add(
                    new Terms(FieldTypes.internal(MetaFields.TYPE, MetaFields.TYPE, index, FieldOptions.DOC_VALUES)));
            fields.add(new UidFieldType(FieldTypes.internal(MetaFields.UID, MetaFields.UID, index)));
        } else {
            fields.add(new ConstantFieldType(FieldTypes.internal(MetaFields.TYPE, MetaFields.TYPE, index), onlyType));
        }
        for (String name : List.of(MetaFields.ROUTING, MetaFields.IGNORED)) {
            fields.add(new Terms(FieldTypes.internal(name, name, index)));
        }
        fields.add(new FieldNamesFieldType(
                FieldTypes.internal(MetaFields.FIELD_NAMES, MetaFields.FIELD_NAMES, index), declared));
        fields.add(counter(MetaFields.SEQ_NO, index));
        fields.add(counter(MetaFields.VERSION, index));
        fields.add(new Unsearchable(FieldTypes.internal(MetaFields.SOURCE, MetaFields.SOURCE, index)));
        return fields;
    }

    /** A field that is a numeric doc value and nothing else. */
    public static FieldType counter(String name, IndexContext index) {
        return new Counter(FieldTypes.internal(name, name, index, FieldOptions.DOC_VALUES));
    }

    /** A field of exact terms with doc values, which the caller indexes with {@link MetaFields#termWithDocValues}. */
    public static FieldType joinKey(String name, String typeName, IndexContext index) {
        return new Terms(FieldTypes.internal(name, typeName, index, FieldOptions.DOC_VALUES));
    }

    public static LarchException notWritable(String name) {
        return ErrorCode.MAPPER_PARSING.error("Field [" + name
                + "] is a metadata field and cannot be added inside a document. Use the index API request parameters.");
    }

    private static final class Terms extends TermBasedFieldType {
        Terms(FieldDefinition definition) {
            super(definition);
        }

        @Override
        public void index(SourceValue value, FieldSink sink) {
            throw notWritable(name());
        }

        @Override
        public Query existsQuery() {
            return hasDocValues() ? super.existsQuery() : new PrefixQuery(new Term(name(), ""));
        }

        @Override
        public ValueKind valueKind() {
            return ValueKind.BYTES;
        }

        @Override
        public SortedSetDocValues ordinals(LeafReader reader) throws IOException {
            return hasDocValues()
                    ? super.ordinals(reader)
                    : definition().index().fielddata().ordinals(reader, name(), EVERY_TERM);
        }

        @Override
        public @Nullable SortField sortField(boolean reverse, boolean max, @Nullable Object missing) {
            return sortOnOrdinals(this, reverse, max, missing);
        }
    }

    private static final class Counter extends MetaFieldType {
        Counter(FieldDefinition definition) {
            super(definition);
        }

        @Override
        public boolean isSearchable() {
            return !name().equals(MetaFields.VERSION);
        }

        @Override
        public boolean isAggregatable() {
            return isSearchable();
        }

        @Override
        public Query termQuery(Object value, QueryScope scope) {
            return rangeQuery(new RangeBounds(value, value, true, true), scope);
        }

        @Override
        public Query rangeQuery(RangeBounds bounds, QueryScope scope) {
            if (!isSearchable()) {
                throw ErrorCode.QUERY_SHARD.error("The " + name() + " field is not searchable");
            }
            LongEncodedFieldType.RawRange range = NumberKind.LONG.range(bounds);
            return NumericDocValuesField.newSlowRangeQuery(name(), range.first(), range.last());
        }

        @Override
        public ValueKind valueKind() {
            return ValueKind.LONG;
        }
    }

    private static final class Unsearchable extends MetaFieldType {
        Unsearchable(FieldDefinition definition) {
            super(definition);
        }

        @Override
        public boolean isSearchable() {
            return false;
        }

        @Override
        public Query termQuery(Object value, QueryScope scope) {
            return existsQuery();
        }

        @Override
        public Query existsQuery() {
            throw ErrorCode.QUERY_SHARD.error("The " + name() + " field is not searchable");
        }
    }
}
