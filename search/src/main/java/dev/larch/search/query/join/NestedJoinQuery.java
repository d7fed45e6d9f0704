package dev.larch.search.query.join;

import java.io.IOException;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.Weight;
import org.apache.lucene.search.join.BitSetProducer;
import org.apache.lucene.search.join.ToParentBlockJoinQuery;
import org.jspecify.annotations.Nullable;

/** The documents that have a matching nested object. Unlike Lucene's block join, it shows visitors its inner query. */
public final class NestedJoinQuery extends Query {
    private final ToParentBlockJoinQuery join;
    private final BitSetProducer parents;
    private final org.apache.lucene.search.join.ScoreMode score;
    private final String path;

    NestedJoinQuery(Query objects, BitSetProducer parents, org.apache.lucene.search.join.ScoreMode score, String path) {
        this.join = new ToParentBlockJoinQuery(objects, parents, score);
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
    public Weight createWeight(IndexSearcher searcher, org.apache.lucene.search.ScoreMode mode, float boost)
            throws IOException {
        return join.createWeight(searcher, mode, boost);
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
}
