package dev.larch.search.aggs.core;

import java.io.IOException;

/** An aggregator at work on one segment. */
@FunctionalInterface
public interface LeafAggregator {
    LeafAggregator NONE = _ -> {};

    void collect(DocBatch batch) throws IOException;

    /** Called after the segment's last batch. */
    default void finishLeaf() throws IOException {}
}
