package dev.larch.search.aggs.core;

import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.search.hits.TopHitsSource;
import dev.larch.search.query.QueryContext;
import java.io.IOException;
import java.util.Objects;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.BulkScorer;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.IOFunction;
import org.jspecify.annotations.Nullable;

/** What all the aggregators of one shard request share. For one thread. */
public final class AggregationContext {
    private final QueryContext queries;
    private final Query mainQuery;
    private final MemoryAccount memory;
    private final TopHitsSource topHits;

    private final Cancellation cancellation = RequestScope.current().cancellation();
    private final int batchCapacity;
    private boolean needsScores;
    private boolean getsEveryMatch;

    public AggregationContext(QueryContext queries, Query mainQuery, MemoryAccount memory, TopHitsSource topHits) {
        this.queries = queries;
        this.mainQuery = mainQuery;
        this.memory = memory;
        this.topHits = topHits;

        this.batchCapacity = Math.clamp(reader().maxDoc(), 16, DocBatch.CAPACITY);
    }

    public QueryContext queries() {
        return queries;
    }

    public IndexSearcher searcher() {
        return Objects.requireNonNull(queries.searcher());
    }

    public IndexReader reader() {
        return searcher().getIndexReader();
    }

    /** Says that nothing, such as a minimum score, stands between the main query and the top level. */
    public void expectEveryMatch() {
        getsEveryMatch = true;
    }

    /** The main query, if the top level receives all its matches. */
    @Nullable
    Query ungatedQuery() {
        return getsEveryMatch ? mainQuery : null;
    }

    /** Matches the root documents that a search can see. */
    public Query visibleDocuments() {
        return queries.rootsOnly(queries.visibleOnly(MatchAllDocsQuery.INSTANCE));
    }

    public MemoryAccount memory() {
        return memory;
    }

    public TopHitsSource topHits() {
        return topHits;
    }

    /** Asks for scores in every batch. Call while aggregators are being created. */
    public void requireScores() {
        needsScores = true;
    }

    public boolean needsScores() {
        return needsScores;
    }

    public DocBatch newBatch() {
        memory.reserve(3L * Integer.BYTES * batchCapacity);
        return new DocBatch(batchCapacity, needsScores);
    }

    public void checkCancelled() {
        cancellation.throwIfCancelled();
    }

    /** Prepares a query for matching without scores. */
    public Weight filterWeight(Query query) throws IOException {
        return searcher().createWeight(searcher().rewrite(query), ScoreMode.COMPLETE_NO_SCORES, 1);
    }

    /** Runs a search of its own, whose matches arrive with the owner zero. */
    public void search(Query query, IOFunction<LeafReaderContext, LeafAggregator> targets) throws IOException {
        BatchingCollector collector = new BatchingCollector(this, targets);
        Weight weight = searcher().createWeight(searcher().rewrite(query), collector.scoreMode(), 1);
        for (LeafReaderContext leaf : reader().leaves()) {
            BulkScorer scorer = weight.bulkScorer(leaf);
            if (scorer != null) {
                scorer.score(
                        collector.getLeafCollector(leaf),
                        leaf.reader().getLiveDocs(),
                        0,
                        DocIdSetIterator.NO_MORE_DOCS);
            }
        }
        collector.finishLeaf();
    }
}
