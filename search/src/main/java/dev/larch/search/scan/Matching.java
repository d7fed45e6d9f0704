package dev.larch.search.scan;

import java.io.IOException;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.BulkScorer;
import org.apache.lucene.search.CollectionTerminatedException;
import org.apache.lucene.search.Collector;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.LeafCollector;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.Weight;

/** Feeds the matches of a query to a collector, in windows between which it looks at the search's budget. */
public final class Matching {
    private static final int FIRST_WINDOW = 4096;
    private static final int LARGEST_WINDOW = 1 << 22;
    private static final long QUICK_WINDOW_NANOS = 5_000_000;

    private Matching() {}

    /** The query must be rewritten. */
    public static void run(IndexSearcher searcher, Query query, Collector collector, SearchBudget budget)
            throws IOException {
        run(searcher, searcher.createWeight(query, collector.scoreMode(), 1), collector, budget);
    }

    public static void run(IndexSearcher searcher, Weight weight, Collector collector, SearchBudget budget)
            throws IOException {
        collector.setWeight(weight);
        for (LeafReaderContext leaf : searcher.getLeafContexts()) {
            if (!budget.allowsMore()) {
                return;
            }
            LeafCollector leafCollector;
            try {
                leafCollector = collector.getLeafCollector(leaf);
            } catch (CollectionTerminatedException _) {
                continue;
            }
            runLeaf(weight, leaf, leafCollector, budget);
        }
    }

    public static void runLeaf(Weight weight, LeafReaderContext leaf, LeafCollector collector, SearchBudget budget)
            throws IOException {
        ScorerSupplier supplier = weight.scorerSupplier(leaf);
        if (supplier != null) {
            supplier.setTopLevelScoringClause();
            score(supplier.bulkScorer(), leaf.reader(), collector, budget);
        }
        collector.finish();
    }

    /** Windows grow while they are quick, so that a cheap query pays for few checks and a slow one stops soon. */
    private static void score(BulkScorer scorer, LeafReader reader, LeafCollector collector, SearchBudget budget)
            throws IOException {
        int window = FIRST_WINDOW;
        int next = 0;
        while (next < reader.maxDoc() && budget.allowsMore()) {
            long start = System.nanoTime();
            try {
                next = scorer.score(
                        collector, reader.getLiveDocs(), next, (int) Math.min((long) next + window, reader.maxDoc()));
            } catch (CollectionTerminatedException _) {
                return;
            }
            if (System.nanoTime() - start < QUICK_WINDOW_NANOS) {
                window = Math.min(window * 8, LARGEST_WINDOW);
            }
        }
    }
}
