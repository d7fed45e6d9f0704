package dev.larch.index.mapping.field;

import dev.larch.common.error.ErrorCode;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.value.ValueKind;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.lucene.document.SortedNumericDocValuesField;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.search.FieldExistsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.StringHelper;

/** The type {@code murmur3}: a 64-bit hash of each value as a doc value, for counting distinct values. */
final class Murmur3FieldType extends FieldType {
    static final List<Option<?>> OPTIONS = List.of(FieldOptions.STORE, FieldOptions.META);

    Murmur3FieldType(FieldDefinition definition) {
        super(definition);
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        byte[] bytes = value.text().getBytes(StandardCharsets.UTF_8);
        long hash = StringHelper.murmurhash3_x64_128(bytes, 0, bytes.length, 0)[0];
        sink.add(new SortedNumericDocValuesField(name(), hash));
        if (isStored()) {
            sink.add(new StoredField(name(), hash));
        }
    }

    @Override
    public boolean isSearchable() {
        return false;
    }

    @Override
    public boolean isAggregatable() {
        return true;
    }

    @Override
    public Query existsQuery() {
        return new FieldExistsQuery(name());
    }

    @Override
    public Query termQuery(Object value, QueryScope scope) {
        throw ErrorCode.QUERY_SHARD.error("Murmur3 fields are not searchable: [" + name() + "]");
    }

    @Override
    public ValueKind valueKind() {
        return ValueKind.LONG;
    }
}
