package dev.larch.search.aggs.bucket;

import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.BatchSink;
import dev.larch.search.aggs.core.LeafAggregator;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.query.dsl.QueryParsers;
import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.Weight;

/** {@code filter}: the documents that match a query. */
public record FilterSpec(QuerySpec filter) implements SingleBucketSpec {
    public static FilterSpec parse(AggregationOptions options) {
        return new FilterSpec(QueryParsers.parse(options.fields().rest(), options.lookup()));
    }

    @Override
    public String typeName() {
        return "filter";
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        return new FilterAggregator(site, site.context().filterWeight(site.query(filter)));
    }

    private static final class FilterAggregator extends SingleBucketAggregator {
        private final Weight weight;

        FilterAggregator(AggregatorSite site, Weight weight) throws IOException {
            super(site, site.nestedPath());
            this.weight = weight;
        }

        @Override
        public LeafAggregator forLeaf(LeafReaderContext leaf) throws IOException {
            LeafMatches matches = new LeafMatches(weight, leaf);
            BatchSink sink = inner.forLeaf(leaf);
            return sink.fedBy(batch -> {
                for (int row = 0; row < batch.size; row++) {
                    if (matches.matches(batch.docs[row])) {
                        accept(sink, batch, row);
                    }
                }
            });
        }
    }
}
