package dev.larch.index.mapping.field;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import java.time.ZoneId;
import java.util.Base64;
import java.util.List;
import org.apache.lucene.document.SortedSetDocValuesField;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The type {@code binary}: base64 that cannot be searched. */
final class BinaryFieldType extends FieldType {
    static final List<Option<?>> OPTIONS =
            List.of(FieldOptions.STORE, Option.bool("doc_values", false), FieldOptions.META);

    BinaryFieldType(FieldDefinition definition) {
        super(definition);
    }

    @Override
    public boolean isSortable() {
        return false;
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        String text = value.text();
        if (!isStored() && !hasDocValues()) {
            return;
        }
        BytesRef bytes =
                new BytesRef(Base64.getDecoder().decode(text.replace("\n", "").replace("\r", "")));
        if (hasDocValues()) {
            if (bytes.length > IndexWriter.MAX_TERM_LENGTH) {
                throw LarchException.illegalArgument(
                        "a binary doc value may have 32766 bytes at most, but has " + bytes.length);
            }
            sink.add(new SortedSetDocValuesField(name(), bytes));
        }
        if (isStored()) {
            sink.add(new StoredField(name(), bytes));
        }
        markPresent(sink);
    }

    @Override
    public boolean isSearchable() {
        return false;
    }

    @Override
    public Query termQuery(Object value, QueryScope scope) {
        throw ErrorCode.QUERY_SHARD.error("Binary fields do not support searching");
    }

    @Override
    public ValueKind valueKind() {
        return fromDocValues(ValueKind.BYTES);
    }

    @Override
    public ValueFormat valueFormat(@Nullable String format, @Nullable ZoneId zone) {
        return ValueFormat.BINARY;
    }

    @Override
    public Object valueFromStored(Object stored) {
        return Base64.getEncoder().encodeToString((byte[]) stored);
    }
}
