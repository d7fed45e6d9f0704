package dev.larch.search.collect;

import dev.larch.search.hits.Total;
import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.CheckedIntConsumer;
import org.apache.lucene.search.CollectionTerminatedException;
import org.apache.lucene.search.Collector;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.DocIdStream;
import org.apache.lucene.search.FilterLeafCollector;
import org.apache.lucene.search.LeafCollector;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;
import org.jspecify.annotations.Nullable;

/** Counts the matches on their way to another collector, and keeps them in bulk where they come in bulk. */
public final class TallyingCollector implements Collector {
    private final Collector inner;
    private long count;
    private boolean complete = true;

    public TallyingCollector(Collector inner) {
        this.inner = inner;
    }

    /** Null if the other collector did without some matches, so that they were not counted. */
    public @Nullable Total total() {
        return complete ? new Total(count, true) : null;
    }

    @Override
    public ScoreMode scoreMode() {
        return inner.scoreMode();
    }

    @Override
    public void setWeight(Weight weight) {
        inner.setWeight(weight);
    }

    @Override
    public LeafCollector getLeafCollector(LeafReaderContext leaf) throws IOException {
        try {
            return new Tally(inner.getLeafCollector(leaf));
        } catch (CollectionTerminatedException skipped) {
            throw incomplete(skipped);
        }
    }

    private CollectionTerminatedException incomplete(CollectionTerminatedException cause) {
        complete = false;
        return cause;
    }

    private final class Tally extends FilterLeafCollector {
        Tally(LeafCollector target) {
            super(target);
        }

        @Override
        public @Nullable DocIdSetIterator competitiveIterator() throws IOException {
            DocIdSetIterator competitive = in.competitiveIterator();
            complete &= competitive == null;
            return competitive;
        }

        @Override
        public void collect(int doc) throws IOException {
            count++;
            try {
                in.collect(doc);
            } catch (CollectionTerminatedException stopped) {
                throw incomplete(stopped);
            }
        }

        @Override
        public void collectRange(int min, int max) throws IOException {
            count += max - min;
            try {
                in.collectRange(min, max);
            } catch (CollectionTerminatedException stopped) {
                throw incomplete(stopped);
            }
        }

        @Override
        public void collect(DocIdStream stream) throws IOException {
            try {
                in.collect(new TalliedStream(stream));
            } catch (CollectionTerminatedException stopped) {
                throw incomplete(stopped);
            }
            count += stream.count();
        }
    }

    private final class TalliedStream extends DocIdStream {
        private final DocIdStream stream;

        TalliedStream(DocIdStream stream) {
            this.stream = stream;
        }

        @Override
        public void forEach(int upTo, CheckedIntConsumer<IOException> consumer) throws IOException {
            stream.forEach(upTo, doc -> {
                count++;
                consumer.accept(doc);
            });
        }

        @Override
        public int count(int upTo) throws IOException {
            return tally(stream.count(upTo));
        }

        @Override
        public int intoArray(int upTo, int[] array) {
            return tally(stream.intoArray(upTo, array));
        }

        @Override
        public boolean mayHaveRemaining() {
            return stream.mayHaveRemaining();
        }

        private int tally(int matches) {
            count += matches;
            return matches;
        }
    }
}
