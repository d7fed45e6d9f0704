package dev.larch.search.query.join;

import dev.larch.common.text.Scalars;
import dev.larch.search.query.LuceneQueries;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.queries.function.FunctionScoreQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.TermInSetQuery;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Joins parents and children, which share a key. Rewriting runs the query on one side and collects the keys; the result
 * is a query for the documents of the other side that have them. Nothing is kept between searches, so a refresh costs
 * nothing, and a search costs as much as its inner query has matches.
 */
final class KeyJoinQuery extends Query {
    private final String keyField;
    private final Query from;
    private final Query to;
    private final JoinScore score;
    private final int fewest;
    private final int most;

    /** A key counts if between {@code fewest} and {@code most} documents of the first side have it. */
    KeyJoinQuery(String keyField, Query from, Query to, JoinScore score, int fewest, int most) {
        this.keyField = keyField;
        this.from = from;
        this.to = to;
        this.score = score;
        this.fewest = fewest;
        this.most = most;
    }

    @Override
    public Query rewrite(IndexSearcher searcher) throws IOException {
        JoinKeys keys = JoinKeys.collect(searcher, from, keyField, score);
        List<BytesRef> accepted = keys.withCountBetween(fewest, most);
        if (accepted.isEmpty()) {
            return LuceneQueries.none("no joined documents");
        }
        Query joined = new ConstantScoreQuery(LuceneQueries.filtered(new TermInSetQuery(keyField, accepted), to));
        return score == JoinScore.NONE ? joined : new FunctionScoreQuery(joined, keys);
    }

    @Override
    public void visit(QueryVisitor visitor) {
        visitor.visitLeaf(this);
    }

    @Override
    public String toString(String defaultField) {
        return "join(" + keyField + ", from: " + from + ", to: " + to + ", score: " + Scalars.nameOf(score) + ")";
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof KeyJoinQuery that
                && keyField.equals(that.keyField)
                && from.equals(that.from)
                && to.equals(that.to)
                && score == that.score
                && fewest == that.fewest
                && most == that.most;
    }

    @Override
    public int hashCode() {
        return Objects.hash(classHash(), keyField, from, to, score, fewest, most);
    }
}
