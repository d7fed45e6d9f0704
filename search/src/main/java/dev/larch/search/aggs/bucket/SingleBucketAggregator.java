package dev.larch.search.aggs.bucket;

import dev.larch.search.aggs.core.AggregationContext;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.BatchSink;
import dev.larch.search.aggs.core.DocBatch;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.SubAggregators;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** An aggregator with one bucket for each owner, which has the owner's number. */
abstract class SingleBucketAggregator implements Aggregator {
    protected final SubAggregators inner;
    protected final AggregationContext context;
    private long[] counts = new long[0];

    /** The documents that it passes on are those of the nested path, or roots. */
    SingleBucketAggregator(AggregatorSite site, @Nullable String innerPath) throws IOException {
        this.inner = site.singleBucketAggregators(innerPath);
        this.context = site.context();
    }

    /** Puts a document in the bucket of an owner. */
    protected final void accept(BatchSink sink, int doc, int owner, float score) throws IOException {
        if (owner >= counts.length) {
            counts = context.memory().grow(counts, owner + 1L);
        }
        counts[owner]++;
        sink.add(doc, owner, score);
    }

    protected final void accept(BatchSink sink, DocBatch batch, int row) throws IOException {
        accept(sink, batch.docs[row], batch.buckets[row], batch.score(row));
    }

    final long count(int owner) {
        return owner < counts.length ? counts[owner] : 0;
    }

    @Override
    public void finish() throws IOException {
        inner.finish();
    }

    @Override
    public final void select(int[] owners) throws IOException {
        inner.select(owners);
    }

    @Override
    public final Partial build(int owner) throws IOException {
        return inner.bucket("", count(owner), owner);
    }
}
