package dev.larch.search.collect;

import dev.larch.search.scan.DocumentMatcher;
import dev.larch.search.sort.Rank;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.ReaderUtil;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;

/** Scores documents that are already chosen. */
public final class Scores {
    private Scores() {}

    /** The same ranks with the query's scores, or NaN where it does not match. */
    public static List<Rank> of(List<Rank> ranks, Query query, IndexSearcher searcher) throws IOException {
        if (ranks.isEmpty()) {
            return ranks;
        }
        Weight weight = searcher.createWeight(searcher.rewrite(query), ScoreMode.COMPLETE, 1);
        List<LeafReaderContext> leaves = searcher.getLeafContexts();
        List<Rank> scored = new ArrayList<>(ranks);
        DocumentMatcher matcher = null;
        int matcherLeaf = -1;
        for (int position : Rank.positionsByDocument(ranks)) {
            Rank rank = ranks.get(position);
            LeafReaderContext leaf = leaves.get(ReaderUtil.subIndex(rank.doc(), leaves));
            if (matcher == null || matcherLeaf != leaf.ord) {
                matcher = new DocumentMatcher(weight, leaf);
                matcherLeaf = leaf.ord;
            }
            boolean matches = matcher.matches(rank.doc() - leaf.docBase);
            scored.set(position, rank.withScore(matches ? matcher.scorer().score() : Float.NaN));
        }
        return scored;
    }
}
