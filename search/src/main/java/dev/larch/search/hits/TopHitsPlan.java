package dev.larch.search.hits;

import java.io.IOException;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.TopDocsCollector;
import org.jspecify.annotations.Nullable;

/** Ranks and fetches the best documents of any number of buckets, on the thread that searches the shard. */
public interface TopHitsPlan {
    /** What the collectors need from the query. */
    ScoreMode scoreMode();

    /** A collector for one bucket. It counts every document that it is given and never asks to skip any. */
    TopDocsCollector<?> newCollector();

    /** About the heap that one collector takes, with its readers of the values to sort by. */
    long collectorBytes();

    /** The best {@code from + size} documents of a collector from {@link #newCollector}; null for an empty bucket. */
    Hits fetch(@Nullable TopDocsCollector<?> collector) throws IOException;
}
