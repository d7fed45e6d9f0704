package dev.larch.search.sort;

import dev.larch.common.error.ErrorCode;
import dev.larch.index.mapping.ObjectMapping;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.scan.DocumentMatcher;
import dev.larch.search.sort.SortSpec.NestedScope;
import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;
import org.apache.lucene.search.join.BitSetProducer;
import org.apache.lucene.search.join.ToChildBlockJoinQuery;
import org.apache.lucene.util.BitSet;

/** Gives a document the values of its nested objects. */
final class NestedSortValues implements SortValues {
    private final SortValues ofChildren;
    private final BitSetProducer parents;
    private final Weight children;
    private final int maxChildren;

    NestedSortValues(SortValues ofChildren, NestedScope scope, QueryContext context) throws IOException {
        ObjectMapping level = context.nestedScope();
        IndexSearcher searcher = context.requireSearcher();
        this.ofChildren = ofChildren;
        this.parents =
                context.caches().bitSets().of(level == null ? context.mapping().rootFilter() : level.nestedFilter());
        this.children =
                searcher.createWeight(searcher.rewrite(select(scope, context)), ScoreMode.COMPLETE_NO_SCORES, 1);
        this.maxChildren = scope.maxChildren();
    }

    /** The objects of the deepest level that pass its filter, and whose ancestors pass theirs. */
    private static Query select(NestedScope outermost, QueryContext context) {
        Query selected = LuceneQueries.all();
        ObjectMapping above = null;
        for (NestedScope scope = outermost; scope != null; scope = scope.inner()) {
            ObjectMapping level = context.mapping().object(scope.path());
            if (level == null || !level.isNested()) {
                throw ErrorCode.QUERY_SHARD.error(
                        "[nested] failed to find nested object under path [" + scope.path() + "]");
            }
            BooleanQuery.Builder all = new BooleanQuery.Builder().add(level.nestedFilter(), BooleanClause.Occur.FILTER);
            QuerySpec filter = scope.filter();
            if (filter != null) {
                all.add(context.inNested(level, () -> context.toQuery(filter)), BooleanClause.Occur.FILTER);
            }
            if (above != null) {
                all.add(
                        new ToChildBlockJoinQuery(
                                selected, context.caches().bitSets().of(above.nestedFilter())),
                        BooleanClause.Occur.FILTER);
            }
            selected = all.build();
            above = level;
        }
        return selected;
    }

    @Override
    public OfLeaf forLeaf(LeafReaderContext leaf) throws IOException {
        BitSet parentDocs = parents.getBitSet(leaf);
        DocumentMatcher matcher = new DocumentMatcher(children, leaf);
        OfLeaf childValues = ofChildren.forLeaf(leaf);
        return (values, doc, scorer) -> {
            if (parentDocs == null || doc == 0) {
                return;
            }
            int used = 0;
            int child = matcher.nextMatch(parentDocs.prevSetBit(doc - 1) + 1, doc);
            while (child < doc && used < maxChildren) {
                int before = values.size();
                childValues.addTo(values, child, scorer);
                used += values.size() > before ? 1 : 0;
                child = matcher.nextMatch(child + 1, doc);
            }
        };
    }
}
