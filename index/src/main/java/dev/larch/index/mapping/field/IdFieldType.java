package dev.larch.index.mapping.field;

import dev.larch.index.mapping.value.FielddataCache;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermInSetQuery;
import org.apache.lucene.util.BytesRef;

/** The field {@code _id}. Where an index has several types, an id matches under each of them. */
final class IdFieldType extends MetaFieldType.Universal {
    private static final FielddataCache.TermView IDS = (term, _, _) -> DocumentKey.idOf(term);

    private final List<String> types;

    IdFieldType(FieldDefinition definition, List<String> types) {
        super(definition);
        this.types = types.isEmpty() ? List.of(DocumentKey.DEFAULT_TYPE) : types;
    }

    @Override
    public Query termsQuery(List<?> values, QueryScope scope) {
        List<BytesRef> terms = new ArrayList<>();
        for (String type : types) {
            values.forEach(id -> terms.add(new DocumentKey(type, text(id)).encode()));
        }
        return new TermInSetQuery(name(), terms);
    }

    @Override
    public SortedSetDocValues ordinals(LeafReader reader) throws IOException {
        return definition().index().fielddata().ordinals(reader, MetaFields.ID, IDS);
    }
}
