package dev.larch.search.aggs.core;

import java.io.IOException;
import java.util.List;

/** Hands the documents of one segment to the aggregators of a level, in batches. */
public final class BatchSink implements LeafAggregator {
    private final AggregationContext context;
    private final List<LeafAggregator> targets;
    private final DocBatch pending;
    private final DocBatch view = new DocBatch(0, false);

    BatchSink(AggregationContext context, List<LeafAggregator> targets, DocBatch pending) {
        this.context = context;
        this.targets = targets;
        this.pending = pending;
    }

    /** Whether nobody listens, so that documents need not be passed on. */
    public boolean isIdle() {
        return targets.isEmpty();
    }

    public void add(int doc, int bucket, float score) throws IOException {
        if (targets.isEmpty()) {
            return;
        }
        if (pending.isFull()) {
            flush();
        }
        pending.add(doc, bucket, score);
    }

    /** Passes on all the documents of a batch under other buckets, without copying them. */
    public void forward(DocBatch batch, int[] buckets, int bucketLimit) throws IOException {
        view.bucketLimit = bucketLimit;
        view.docs = batch.docs;
        view.buckets = buckets;
        view.scores = batch.scores;
        view.size = batch.size;
        view.distinct = batch.distinct;
        collect(view);
    }

    @Override
    public void collect(DocBatch batch) throws IOException {
        flush();
        deliver(batch);
    }

    private void flush() throws IOException {
        if (pending.size > 0) {
            deliver(pending);
            pending.clear();
        }
    }

    private void deliver(DocBatch batch) throws IOException {
        context.checkCancelled();
        for (LeafAggregator target : targets) {
            target.collect(batch);
        }
    }

    @Override
    public void finishLeaf() throws IOException {
        flush();
        for (LeafAggregator target : targets) {
            target.finishLeaf();
        }
    }

    /** A leaf aggregator that feeds this sink, and finishes it when it is finished itself. */
    public LeafAggregator fedBy(LeafAggregator feeder) {
        return new LeafAggregator() {
            @Override
            public void collect(DocBatch batch) throws IOException {
                feeder.collect(batch);
            }

            @Override
            public void finishLeaf() throws IOException {
                feeder.finishLeaf();
                BatchSink.this.finishLeaf();
            }
        };
    }
}
