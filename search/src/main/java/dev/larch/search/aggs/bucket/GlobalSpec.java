package dev.larch.search.aggs.bucket;

import dev.larch.search.aggs.core.AggregationRequest;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.BatchSink;
import dev.larch.search.aggs.core.LeafAggregator;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.LeafReaderContext;

/** {@code global}: all documents, whatever the query. */
public record GlobalSpec() implements SingleBucketSpec {
    @Override
    public String typeName() {
        return "global";
    }

    @Override
    public boolean looksBeyondMatches() {
        return true;
    }

    @Override
    public void validate(AggregationRequest self, List<AggregationRequest> parents) {
        if (!parents.isEmpty()) {
            throw AggregatorSite.executionError(
                    "Aggregation [" + parents.getLast().name()
                            + "] cannot have a global sub-aggregation [" + self.name()
                            + "]. Global aggregations can only be defined as top level aggregations");
        }
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        return new GlobalAggregator(site);
    }

    private static final class GlobalAggregator extends SingleBucketAggregator {
        GlobalAggregator(AggregatorSite site) throws IOException {
            super(site, null);
        }

        @Override
        public LeafAggregator forLeaf(LeafReaderContext leaf) {
            return LeafAggregator.NONE;
        }

        @Override
        public void finish() throws IOException {
            context.search(context.visibleDocuments(), leaf -> {
                BatchSink sink = inner.forLeaf(leaf);
                return sink.fedBy(batch -> {
                    for (int row = 0; row < batch.size; row++) {
                        accept(sink, batch, row);
                    }
                });
            });
            super.finish();
        }
    }
}
