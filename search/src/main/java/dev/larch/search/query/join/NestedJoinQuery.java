package dev.larch.search.query.join;

import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.FilterWeight;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.Weight;
import org.apache.lucene.search.join.BitSetProducer;
import org.apache.lucene.search.join.ToParentBlockJoinQuery;
import org.jspecify.annotations.Nullable;

/** The documents that have a matching nested object. Unlike Lucene's block join, it shows visitors its inner query. */
public final class NestedJoinQuery extends Query {
    private final ToParentBlockJoinQuery join;
    private final BitSetProducer parents;
    private final JoinScore score;
    private final String path;

    NestedJoinQuery(Query objects, BitSetProducer parents, JoinScore score, String path) {
        this.join = new ToParentBlockJoinQuery(objects, parents, score.toLucene());
        this.parents = parents;
        this.score = score;
        this.path = path;
    }

    public String path() {
        return path;
    }

    /** The query for the nested objects. */
    public Query innerQuery() {
        return join.getChildQuery();
    }

    @Override
    public Query rewrite(IndexSearcher searcher) throws IOException {
        Query rewritten = innerQuery().rewrite(searcher);
        if (rewritten instanceof MatchNoDocsQuery) {
            return rewritten;
        }
        return rewritten == innerQuery() ? this : new NestedJoinQuery(rewritten, parents, score, path);
    }

    @Override
    public Weight createWeight(IndexSearcher searcher, ScoreMode mode, float boost) throws IOException {
        return new FilterWeight(this, join.createWeight(searcher, mode, boost)) {
            /** Leaves out Lucene's bulk scorer for block joins, which loses matches; the plain scorer does not. */
            @Override
            public @Nullable ScorerSupplier scorerSupplier(LeafReaderContext leaf) throws IOException {
                ScorerSupplier supplier = in.scorerSupplier(leaf);
                return supplier == null ? null : new OneByOne(supplier);
            }
        };
    }

    @Override
    public void visit(QueryVisitor visitor) {
        innerQuery().visit(visitor.getSubVisitor(BooleanClause.Occur.MUST, this));
    }

    @Override
    public String toString(String defaultField) {
        return join.toString(defaultField);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof NestedJoinQuery that && join.equals(that.join);
    }

    @Override
    public int hashCode() {
        return 31 * classHash() + join.hashCode();
    }

    private static final class OneByOne extends ScorerSupplier {
        private final ScorerSupplier supplier;

        OneByOne(ScorerSupplier supplier) {
            this.supplier = supplier;
        }

        @Override
        public Scorer get(long leadCost) throws IOException {
            return supplier.get(leadCost);
        }

        @Override
        public long cost() {
            return supplier.cost();
        }
    }
}
