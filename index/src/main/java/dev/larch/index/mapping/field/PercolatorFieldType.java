package dev.larch.index.mapping.field;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.mapping.option.Option;
import java.util.List;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.search.FieldExistsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The type {@code percolator}: a query, kept as JSON text in a binary doc value under the field's name. */
public final class PercolatorFieldType extends FieldType {
    static final List<Option<?>> OPTIONS = List.of(FieldOptions.META);

    PercolatorFieldType(FieldDefinition definition) {
        super(definition);
    }

    @Override
    public boolean holdsQueries() {
        return true;
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        if (!(value.json() instanceof JsonObject query) || query.size() != 1) {
            throw LarchException.parsing("a [percolator] field takes an object that holds one query");
        }
        if (!sink.claim(name())) {
            throw LarchException.illegalArgument("a document can only contain one percolator query");
        }
        sink.checkQuery(query);
        sink.add(new BinaryDocValuesField(name(), new BytesRef(JsonText.bytes(query))));
    }

    @Override
    public boolean isSearchable() {
        return false;
    }

    @Override
    public Query existsQuery() {
        return new FieldExistsQuery(name());
    }

    @Override
    public Query termQuery(Object value, QueryScope scope) {
        throw ErrorCode.QUERY_SHARD.error(
                "Percolator fields are not searchable directly, use a percolate query instead");
    }

    @Override
    public Object valueFromSource(Json value, @Nullable String format) {
        refuseFormat(format);
        return value;
    }
}
