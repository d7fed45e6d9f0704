package dev.larch.search.aggs.values;

import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.LeafAggregator;
import dev.larch.search.aggs.core.MemoryAccount;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.apache.lucene.index.LeafReaderContext;

/** A metric that reads one source. */
public abstract class ValuesAggregator implements Aggregator {
    protected final ValuesSource source;
    protected final MemoryAccount memory;
    private final ValueBatch values;

    protected ValuesAggregator(AggregatorSite site, ValuesSource source) {
        this.source = source;
        this.memory = site.memory();
        this.values = new ValueBatch(memory);
    }

    @Override
    public LeafAggregator forLeaf(LeafReaderContext leaf) throws IOException {
        LeafValues reader = source.forLeaf(leaf);
        return batch -> {
            reader.read(batch, values);
            collect(values, values.owners(batch), batch.bucketLimit);
        };
    }

    /** Takes in a batch of values, with the owner of each; every owner is below {@code ownerCount}. */
    protected abstract void collect(ValueBatch batch, int[] owners, long ownerCount) throws IOException;

    /** The format of the first partial that has one: an index where the field is not mapped knows none. */
    public static <P> ValueFormat commonFormat(List<P> partials, Function<P, ValueFormat> format) {
        for (P partial : partials) {
            if (!format.apply(partial).isRaw()) {
                return format.apply(partial);
            }
        }
        return ValueFormat.RAW;
    }
}
