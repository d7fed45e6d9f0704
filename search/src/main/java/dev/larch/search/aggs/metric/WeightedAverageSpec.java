package dev.larch.search.aggs.metric;

import dev.larch.common.json.JsonFields;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.LeafAggregator;
import dev.larch.search.aggs.core.MemoryAccount;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.SingleValueResult;
import dev.larch.search.aggs.values.LeafValues;
import dev.larch.search.aggs.values.ValueBatch;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesSource;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.LeafReaderContext;

/** {@code weighted_avg}: the mean of values that each count as much as their document's weight. */
public record WeightedAverageSpec(ValuesRequest values, ValuesRequest weights, ValueFormat format)
        implements AggregationSpec {
    /** The sum of weighted values and sum of weights. */
    public record Share(double sum, double weight) implements Partial {}

    public static WeightedAverageSpec parse(AggregationOptions options) {
        String pattern = options.fields().string("format");
        options.fields().string("value_type");
        return new WeightedAverageSpec(
                source(options, "value"),
                source(options, "weight"),
                pattern == null ? ValueFormat.RAW : new ValueFormat.Decimal(pattern));
    }

    private static ValuesRequest source(AggregationOptions options, String key) {
        JsonFields fields = options.fields().required(key).asObject(key).fields(key);
        ValuesRequest request = ValuesRequest.parse(options.within(fields));
        fields.finish();
        return request;
    }

    @Override
    public Shape shape() {
        return Shape.SMALL_METRIC;
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        return new WeightedAverageAggregator(
                site.memory(), values.resolve(site, ValuesUse.NUMBERS), weights.resolve(site, ValuesUse.NUMBERS));
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        List<Share> shares = Partial.all(Share.class, partials);
        return new Share(
                shares.stream().mapToDouble(Share::sum).sum(),
                shares.stream().mapToDouble(Share::weight).sum());
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        Share share = (Share) partial;
        return new SingleValueResult("weighted_avg", share.sum / share.weight, format);
    }

    private static final class WeightedAverageAggregator implements Aggregator {
        private final ValuesSource values;
        private final ValuesSource weights;
        private final ValueBatch valueBatch;
        private final ValueBatch weightBatch;
        private final Sums sums;
        private final Sums totalWeights;

        WeightedAverageAggregator(MemoryAccount memory, ValuesSource values, ValuesSource weights) {
            this.values = values;
            this.weights = weights;
            this.valueBatch = new ValueBatch(memory);
            this.weightBatch = new ValueBatch(memory);
            this.sums = new Sums(memory);
            this.totalWeights = new Sums(memory);
        }

        @Override
        public LeafAggregator forLeaf(LeafReaderContext leaf) throws IOException {
            LeafValues leafValues = values.forLeaf(leaf);
            LeafValues leafWeights = weights.forLeaf(leaf);
            return batch -> {
                leafValues.read(batch, valueBatch);
                leafWeights.read(batch, weightBatch);
                add(valueBatch.owners(batch));
            };
        }

        private void add(int[] owners) {
            int weighing = 0;
            for (int entry = 0; entry < valueBatch.size; entry++) {
                weighing = weightBatch.seek(weighing, valueBatch.row(entry));
                if (!weightBatch.isOfRow(weighing, valueBatch.row(entry))) {
                    continue;
                }
                if (weightBatch.endOfRow(weighing) > weighing + 1) {
                    throw AggregatorSite.executionError("Encountered more than one weight for a single document. "
                            + "Use a script to combine multiple weights-per-doc into a single value.");
                }
                double weight = weights.number(weightBatch.codes[weighing]);
                sums.add(owners[entry], values.number(valueBatch.codes[entry]) * weight);
                totalWeights.add(owners[entry], weight);
            }
        }

        @Override
        public Partial build(int owner) {
            return new Share(sums.get(owner), totalWeights.get(owner));
        }
    }
}
