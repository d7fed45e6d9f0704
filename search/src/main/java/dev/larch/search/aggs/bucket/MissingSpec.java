package dev.larch.search.aggs.bucket;

import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.BatchSink;
import dev.larch.search.aggs.core.LeafAggregator;
import dev.larch.search.aggs.values.LeafValues;
import dev.larch.search.aggs.values.ValueBatch;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesSource;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;

/** {@code missing}: the documents that have no value. */
public record MissingSpec(ValuesRequest values) implements SingleBucketSpec {
    public static MissingSpec parse(AggregationOptions options) {
        return new MissingSpec(ValuesRequest.parse(options));
    }

    @Override
    public String typeName() {
        return "missing";
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        return new MissingAggregator(site, values.resolve(site, ValuesUse.ANYTHING));
    }

    private static final class MissingAggregator extends SingleBucketAggregator {
        private final ValuesSource source;
        private final ValueBatch values;

        MissingAggregator(AggregatorSite site, ValuesSource source) throws IOException {
            super(site, site.nestedPath());
            this.source = source;
            this.values = new ValueBatch(site.memory());
        }

        @Override
        public LeafAggregator forLeaf(LeafReaderContext leaf) throws IOException {
            LeafValues reader = source.forLeaf(leaf);
            BatchSink sink = inner.forLeaf(leaf);
            return sink.fedBy(batch -> {
                reader.read(batch, values);
                int entry = 0;
                for (int row = 0; row < batch.size; row++) {
                    entry = values.seek(entry, row);
                    if (!values.isOfRow(entry, row)) {
                        accept(sink, batch, row);
                    }
                }
            });
        }
    }
}
