package dev.larch.search.aggs.core;

import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.CollectionTerminatedException;
import org.apache.lucene.search.Collector;
import org.apache.lucene.search.DocIdStream;
import org.apache.lucene.search.LeafCollector;
import org.apache.lucene.search.Scorable;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.IOFunction;
import org.jspecify.annotations.Nullable;

/** Gathers the matches of a Lucene search into batches, taking runs and bit sets of documents in bulk. */
public final class BatchingCollector implements Collector {
    private final AggregationContext context;
    private final IOFunction<LeafReaderContext, LeafAggregator> targets;
    private final DocBatch batch;
    private @Nullable Leaf current;
    private boolean mayDecline;

    public BatchingCollector(AggregationContext context, IOFunction<LeafReaderContext, LeafAggregator> targets) {
        this.context = context;
        this.targets = targets;
        this.batch = context.newBatch();
    }

    @Override
    public ScoreMode scoreMode() {
        return context.needsScores() ? ScoreMode.COMPLETE : ScoreMode.COMPLETE_NO_SCORES;
    }

    @Override
    public LeafCollector getLeafCollector(LeafReaderContext leaf) throws IOException {
        finishLeaf();
        LeafAggregator target = targets.apply(leaf);
        if (mayDecline && target instanceof BatchSink sink && sink.isIdle()) {
            throw new CollectionTerminatedException();
        }
        current = new Leaf(target);
        return current;
    }

    /** By Lucene's convention, a collector is given the weight only if it gets every match and may do without them. */
    @Override
    public void setWeight(Weight weight) {
        mayDecline = true;
        context.expectEveryMatch();
    }

    /** Hands over what is left of the last segment, which a search that ended early has not finished. */
    public void finishLeaf() throws IOException {
        Leaf leaf = current;
        current = null;
        if (leaf != null) {
            leaf.flush();
            leaf.target.finishLeaf();
        }
    }

    private final class Leaf implements LeafCollector {
        private final LeafAggregator target;
        private @Nullable Scorable scorer;

        Leaf(LeafAggregator target) {
            this.target = target;
        }

        @Override
        public void setScorer(Scorable scorable) {
            scorer = context.needsScores() ? scorable : null;
        }

        @Override
        public void collect(int doc) throws IOException {
            if (scorer != null) {
                batch.scores[batch.size] = scorer.score();
            }
            batch.docs[batch.size++] = doc;
            if (batch.isFull()) {
                flush();
            }
        }

        @Override
        public void collectRange(int min, int max) throws IOException {
            if (scorer != null) {
                LeafCollector.super.collectRange(min, max);
                return;
            }
            int next = min;
            while (next < max) {
                int[] docs = batch.docs;
                int start = batch.size;
                int end = start + Math.min(max - next, docs.length - start);
                for (int row = start; row < end; row++) {
                    docs[row] = next - start + row;
                }
                next += end - start;
                batch.size = end;
                if (batch.isFull()) {
                    flush();
                }
            }
        }

        @Override
        public void collect(DocIdStream stream) throws IOException {
            if (scorer != null) {
                LeafCollector.super.collect(stream);
                return;
            }
            flush();
            for (batch.size = stream.intoArray(batch.docs); batch.size > 0; batch.size = stream.intoArray(batch.docs)) {
                flush();
            }
        }

        @Override
        public void finish() throws IOException {
            finishLeaf();
        }

        void flush() throws IOException {
            if (batch.size > 0) {
                target.collect(batch);
                batch.clear();
            }
        }
    }
}
