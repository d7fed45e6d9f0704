package dev.larch.search.shard;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.value.ValueKind;
import dev.larch.search.collect.CollapsingCollector;
import dev.larch.search.query.QueryContext;
import dev.larch.search.request.CollapseRequest;
import java.io.IOException;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.index.SortedSetDocValues;

/** The values that documents are collapsed by: a String, Long or Double, or null for a document without one. */
final class CollapseKeys implements CollapsingCollector.GroupKeys {
    private final FieldType field;

    CollapseKeys(CollapseRequest request, QueryContext context) {
        String name = request.field();
        FieldType mapped = context.mapping().field(name);
        if (mapped == null) {
            throw LarchException.illegalArgument("no mapping found for `" + name + "` in order to collapse on");
        }
        if (!mapped.isCollapsible()) {
            throw LarchException.illegalArgument(
                    "unknown type for collapse field `" + name + "`, only keywords and numbers are accepted");
        }
        if (!mapped.hasDocValues()) {
            throw LarchException.illegalArgument("cannot collapse on field `" + name + "` without `doc_values`");
        }
        if (!mapped.isSearchable() && !request.expansions().isEmpty()) {
            throw LarchException.illegalArgument("cannot expand `inner_hits` for collapse field `" + name
                    + "`, only indexed field can retrieve `inner_hits`");
        }
        this.field = mapped;
    }

    @Override
    public OfLeaf forLeaf(LeafReader reader) throws IOException {
        if (field.valueKind() == ValueKind.BYTES) {
            SortedSetDocValues terms = field.ordinals(reader);
            return doc -> terms.advanceExact(doc) && isSingle(terms.docValueCount())
                    ? terms.lookupOrd(terms.nextOrd()).utf8ToString()
                    : null;
        }
        SortedNumericDocValues numbers = field.numbers(reader);
        return doc ->
                numbers.advanceExact(doc) && isSingle(numbers.docValueCount()) ? decode(numbers.nextValue()) : null;
    }

    private Object decode(long raw) {
        if (field.valueKind() == ValueKind.DOUBLE) {
            return field.toDouble(raw);
        }
        return raw;
    }

    private boolean isSingle(int count) {
        if (count > 1) {
            throw LarchException.illegalArgument(
                    "failed to collapse on `" + field.name() + "`, the collapse field must be single valued");
        }
        return true;
    }
}
