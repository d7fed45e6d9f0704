package dev.larch.search.collect;

import dev.larch.search.hits.Total;
import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.CollectionTerminatedException;
import org.apache.lucene.search.Collector;
import org.apache.lucene.search.DocIdStream;
import org.apache.lucene.search.LeafCollector;
import org.apache.lucene.search.Scorable;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;
import org.jspecify.annotations.Nullable;

/** Counts matches until it has seen more than a limit. */
public final class CountingCollector implements Collector {
    private final int limit;
    private final boolean seesEveryMatch;
    private @Nullable Weight weight;
    private long count;

    /** With {@code seesEveryMatch}, nothing stands between it and the query, so the index may know the count. */
    public CountingCollector(int limit, boolean seesEveryMatch) {
        this.limit = limit;
        this.seesEveryMatch = seesEveryMatch;
    }

    public Total total() {
        return new Total(count, count <= limit);
    }

    @Override
    public void setWeight(Weight queryWeight) {
        weight = seesEveryMatch ? queryWeight : null;
    }

    @Override
    public ScoreMode scoreMode() {
        return ScoreMode.COMPLETE_NO_SCORES;
    }

    @Override
    public LeafCollector getLeafCollector(LeafReaderContext leaf) throws IOException {
        add(0);
        int known = weight == null ? -1 : weight.count(leaf);
        if (known >= 0) {
            add(known);
            throw new CollectionTerminatedException();
        }
        return new LeafCollector() {
            @Override
            public void setScorer(Scorable scorer) {}

            @Override
            public void collect(int doc) {
                add(1);
            }

            @Override
            public void collectRange(int min, int max) {
                add(max - min);
            }

            @Override
            public void collect(DocIdStream stream) throws IOException {
                add(stream.count());
            }
        };
    }

    private void add(int matches) {
        count += matches;
        if (count > limit) {
            throw new CollectionTerminatedException();
        }
    }
}
