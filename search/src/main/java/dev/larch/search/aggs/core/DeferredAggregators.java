package dev.larch.search.aggs.core;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.index.LeafReaderContext;

/** Records documents and their buckets, and later plays those of the surviving buckets to some aggregators. */
final class DeferredAggregators {
    private final AggregationContext context;
    private final List<Aggregator> aggregators;
    private final List<Recording> recordings = new ArrayList<>();
    private long recordedBytes;
    private int[] renumbered = new int[0];

    DeferredAggregators(AggregationContext context, List<Aggregator> aggregators) {
        this.context = context;
        this.aggregators = aggregators;
    }

    LeafAggregator recorder(LeafReaderContext leaf) {
        Recording recording = new Recording(leaf, new ArrayList<>());
        recordings.add(recording);
        return batch -> {
            long bytes = 96L + (long) batch.size * Integer.BYTES * (context.needsScores() ? 3 : 2);
            context.memory().reserve(bytes);
            recordedBytes += bytes;
            recording.batches.add(batch.copy());
        };
    }

    void replay(int[] survivors) throws IOException {
        int count = 0;
        for (int bucket : survivors) {
            if (bucket != Aggregator.NO_OWNER) {
                renumbered = context.memory().grow(renumbered, bucket + 1L);
                renumbered[bucket] = ++count;
            }
        }
        DocBatch outgoing = context.newBatch();
        for (Recording recording : recordings) {
            List<LeafAggregator> targets = new ArrayList<>();
            for (Aggregator aggregator : aggregators) {
                targets.add(aggregator.forLeaf(recording.leaf));
            }
            BatchSink sink = new BatchSink(context, targets, outgoing);
            for (DocBatch batch : recording.batches) {
                for (int row = 0; row < batch.size; row++) {
                    int owner = ownerOf(batch.buckets[row]);
                    if (owner != Aggregator.NO_OWNER) {
                        sink.add(batch.docs[row], owner, batch.score(row));
                    }
                }
            }
            sink.finishLeaf();
        }
        recordings.clear();
        context.memory().release(recordedBytes);
        for (Aggregator aggregator : aggregators) {
            aggregator.finish();
            aggregator.select(Arrays.stream(survivors).map(this::ownerOf).toArray());
        }
    }

    boolean contains(Aggregator aggregator) {
        return aggregators.contains(aggregator);
    }

    /** The survivors are numbered anew, so that the aggregators need no room for the other buckets. */
    int ownerOf(int bucket) {
        return bucket < renumbered.length && renumbered[bucket] > 0 ? renumbered[bucket] - 1 : Aggregator.NO_OWNER;
    }

    private record Recording(LeafReaderContext leaf, List<DocBatch> batches) {}
}
