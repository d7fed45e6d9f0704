package dev.larch.search.aggs.core;

import dev.larch.common.json.JsonObject;
import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;

/**
 * Computes one aggregation on one shard, for all the buckets of its parent at once. Those are its <em>owners</em>,
 * numbered densely from zero. The methods are called in the order they are declared, by one thread.
 */
public interface Aggregator {
    /** An owner that received no document. */
    int NO_OWNER = Integer.MAX_VALUE;

    /** Starts a segment. The one before it is finished. */
    LeafAggregator forLeaf(LeafReaderContext leaf) throws IOException;

    /** Called after the last segment. */
    default void finish() throws IOException {}

    /** Names the owners that will be built, so that work which was put off is done only for them. */
    default void select(int[] owners) throws IOException {}

    /** The result for a selected owner. A metric can build any owner once it is finished. */
    Partial build(int owner) throws IOException;

    /** Facts about the work for a profile. */
    default JsonObject details() {
        return JsonObject.EMPTY;
    }
}
