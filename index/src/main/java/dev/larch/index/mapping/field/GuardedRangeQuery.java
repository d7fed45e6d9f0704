package dev.larch.index.mapping.field;

import java.io.IOException;
import org.apache.lucene.index.DocValuesSkipper;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.jspecify.annotations.Nullable;

/**
 * A range on doc values that gives way to the same range on points where Lucene 10.6 would answer it wrongly: in a
 * segment whose greatest and least value are more than {@link Long#MAX_VALUE} apart, as doubles of both signs are.
 */
final class GuardedRangeQuery extends Query {
    private final String field;
    private final Query docValues;
    private final Query points;

    GuardedRangeQuery(String field, Query docValues, Query points) {
        this.field = field;
        this.docValues = docValues;
        this.points = points;
    }

    @Override
    public Query rewrite(IndexSearcher searcher) throws IOException {
        for (LeafReaderContext leaf : searcher.getLeafContexts()) {
            DocValuesSkipper values = leaf.reader().getDocValuesSkipper(field);
            if (values != null && values.maxValue() - values.minValue() < 0) {
                return points;
            }
        }
        return docValues;
    }

    @Override
    public void visit(QueryVisitor visitor) {
        docValues.visit(visitor);
    }

    @Override
    public String toString(String defaultField) {
        return docValues.toString(defaultField);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof GuardedRangeQuery guarded && docValues.equals(guarded.docValues);
    }

    @Override
    public int hashCode() {
        return docValues.hashCode();
    }
}
