package dev.larch.index.mapping.field;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.value.MembershipOrdinals;
import dev.larch.index.mapping.value.ValueKind;
import java.io.IOException;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.BytesRef;

/** The field {@code _field_names}: the fields that a document has a value in, answered by asking each field. */
final class FieldNamesFieldType extends MetaFieldType {
    private final Supplier<SortedMap<String, FieldType>> fields;

    FieldNamesFieldType(FieldDefinition definition, Supplier<SortedMap<String, FieldType>> fields) {
        super(definition);
        this.fields = fields;
    }

    @Override
    public Query termQuery(Object value, QueryScope scope) {
        String name = text(value);
        BooleanQuery.Builder any = new BooleanQuery.Builder();
        Map<String, FieldType> searchable = searchable();
        searchable.forEach((path, field) -> {
            if (path.equals(name) || (path.startsWith(name + ".") && !searchable.containsKey(name))) {
                any.add(field.existsQuery(), BooleanClause.Occur.SHOULD);
            }
        });
        return new ConstantScoreQuery(any.build());
    }

    @Override
    public Query existsQuery() {
        throw LarchException.illegalArgument("Cannot run exists query on _field_names");
    }

    @Override
    public ValueKind valueKind() {
        return ValueKind.BYTES;
    }

    @Override
    public SortedSetDocValues ordinals(LeafReader reader) throws IOException {
        IndexSearcher searcher = new IndexSearcher(reader);
        searcher.setQueryCache(null);
        SortedMap<BytesRef, DocIdSetIterator> documents = new TreeMap<>();
        for (FieldType field : searchable().values()) {
            Weight weight =
                    searcher.createWeight(searcher.rewrite(field.existsQuery()), ScoreMode.COMPLETE_NO_SCORES, 1);
            Scorer scorer = weight.scorer(reader.getContext());
            if (scorer != null) {
                documents.put(new BytesRef(field.name()), scorer.iterator());
            }
        }
        return new MembershipOrdinals(documents, reader.maxDoc());
    }

    private Map<String, FieldType> searchable() {
        Map<String, FieldType> searchable = new TreeMap<>(fields.get());
        searchable.values().removeIf(field -> field instanceof RankFeatureFieldType features && features.isMap());
        return searchable;
    }
}
