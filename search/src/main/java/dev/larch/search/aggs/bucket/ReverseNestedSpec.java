package dev.larch.search.aggs.bucket;

import dev.larch.common.error.LarchException;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationRequest;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.BatchSink;
import dev.larch.search.aggs.core.LeafAggregator;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.join.BitSetProducer;
import org.jspecify.annotations.Nullable;

/** {@code reverse_nested}: the documents that hold the nested objects, at an outer path or the root. */
public record ReverseNestedSpec(@Nullable String path) implements SingleBucketSpec {
    public static ReverseNestedSpec parse(AggregationOptions options) {
        return new ReverseNestedSpec(options.fields().string("path"));
    }

    @Override
    public String typeName() {
        return "reverse_nested";
    }

    @Override
    public void validate(AggregationRequest self, List<AggregationRequest> parents) {
        if (parents.stream().noneMatch(parent -> parent.spec() instanceof NestedBucketSpec)) {
            throw LarchException.illegalArgument(
                    "Reverse nested aggregation [" + self.name() + "] can only be used inside a [nested] aggregation");
        }
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        Query holders = NestedBucketSpec.documentsOf(site.context().queries().mapping(), path, typeName());
        return new ReverseNestedAggregator(
                site, path, site.context().queries().caches().bitSets().of(holders));
    }

    private static final class ReverseNestedAggregator extends SingleBucketAggregator {
        private final BitSetProducer holders;

        /** For each owner, one more than the number in the shard of the last document that it got. */
        private int[] lastHolder = new int[0];

        ReverseNestedAggregator(AggregatorSite site, @Nullable String path, BitSetProducer holders) throws IOException {
            super(site, path);
            this.holders = holders;
        }

        @Override
        public LeafAggregator forLeaf(LeafReaderContext leaf) throws IOException {
            org.apache.lucene.util.BitSet holderDocs = holders.getBitSet(leaf);
            if (holderDocs == null) {
                return LeafAggregator.NONE;
            }
            BatchSink sink = inner.forLeaf(leaf);
            return sink.fedBy(batch -> {
                for (int row = 0; row < batch.size; row++) {
                    int holder = holderDocs.nextSetBit(batch.docs[row]);
                    int owner = batch.buckets[row];
                    lastHolder = context.memory().grow(lastHolder, owner + 1L);
                    if (holder != DocIdSetIterator.NO_MORE_DOCS && lastHolder[owner] != leaf.docBase + holder + 1) {
                        lastHolder[owner] = leaf.docBase + holder + 1;
                        accept(sink, holder, owner, batch.score(row));
                    }
                }
            });
        }
    }
}
