package dev.larch.search.aggs.bucket;

import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.values.CodeRange;
import dev.larch.search.aggs.values.LeafValues;
import dev.larch.search.aggs.values.ValueBatch;
import dev.larch.search.query.QuerySpec;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.Weight;

/** Puts documents in numbered buckets according to which of several queries they match. */
final class FiltersAggregator extends KeyedAggregator {
    private final List<Weight> weights = new ArrayList<>();
    private final int bucketCount;
    private final boolean keepsEmpty;
    private final Placement placement;

    /** Adds the keys of one document, in ascending order, given the positions of the queries that it matches. */
    @FunctionalInterface
    interface Placement {
        void place(int row, int[] matched, int count, ValueBatch keys);
    }

    FiltersAggregator(
            AggregatorSite site, List<QuerySpec> filters, int bucketCount, boolean keepsEmpty, Placement placement)
            throws IOException {
        super(site, CodeRange.below(bucketCount));
        for (QuerySpec filter : filters) {
            weights.add(site.context().filterWeight(site.query(filter)));
        }
        this.bucketCount = bucketCount;
        this.keepsEmpty = keepsEmpty;
        this.placement = placement;
    }

    @Override
    protected LeafValues keys(LeafReaderContext leaf) throws IOException {
        LeafMatches[] filters = new LeafMatches[weights.size()];
        for (int position = 0; position < filters.length; position++) {
            filters[position] = new LeafMatches(weights.get(position), leaf);
        }
        int[] matched = new int[filters.length];
        return (batch, keys) -> {
            keys.clear();
            for (int row = 0; row < batch.size; row++) {
                int count = 0;
                for (int position = 0; position < filters.length; position++) {
                    if (filters[position].matches(batch.docs[row])) {
                        matched[count++] = position;
                    }
                }
                placement.place(row, matched, count, keys);
            }
            keys.recognizeOnePerRow(batch.size);
        };
    }

    @Override
    public Partial build(int owner) throws IOException {
        return new BucketShare(keepsEmpty ? buildNumbered(owner, bucketCount) : buildAll(owner, Long::valueOf));
    }
}
