package dev.larch.search.aggs.bucket;

import dev.larch.common.error.LarchException;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.BatchSink;
import dev.larch.search.aggs.core.LeafAggregator;
import dev.larch.search.aggs.values.LeafValues;
import dev.larch.search.aggs.values.ValueBatch;
import dev.larch.search.aggs.values.ValuesSource;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.apache.lucene.index.LeafReaderContext;
import org.jspecify.annotations.Nullable;

/** Keeps the best documents of each owner, and passes them on when all have been seen. */
final class SamplerAggregator extends SingleBucketAggregator {
    private static final int BYTES_PER_PICK = 160;
    private static final Comparator<Pick> BEST_FIRST =
            Comparator.comparingDouble(Pick::score).reversed().thenComparingInt(Pick::doc);

    private final SamplerSpec spec;
    private final @Nullable ValuesSource diversity;
    private final ValueBatch values;
    private final Map<Integer, Sample> samples = new HashMap<>();

    SamplerAggregator(AggregatorSite site, SamplerSpec spec) throws IOException {
        super(site, site.nestedPath());
        this.spec = spec;
        this.diversity = spec.diversity() == null ? null : spec.diversity().resolve(site, ValuesUse.TERMS);
        this.values = new ValueBatch(site.memory());
    }

    @Override
    public LeafAggregator forLeaf(LeafReaderContext leaf) throws IOException {
        LeafValues reader = diversity == null ? LeafValues.NONE : diversity.forLeaf(leaf);
        return batch -> {
            reader.read(batch, values);
            int entry = 0;
            for (int row = 0; row < batch.size; row++) {
                entry = values.seek(entry, row);
                boolean hasValue = values.isOfRow(entry, row);
                if (hasValue && values.endOfRow(entry) > entry + 1) {
                    throw LarchException.illegalArgument("Sample diversifying key must be a single valued-field");
                }
                long value = hasValue ? values.codes[entry] : Long.MIN_VALUE;
                Pick pick = new Pick(leaf.docBase + batch.docs[row], batch.buckets[row], batch.score(row), value);
                samples.computeIfAbsent(pick.owner, _ -> new Sample()).offer(pick);
            }
        };
    }

    @Override
    public void finish() throws IOException {
        List<Pick> picks = samples.values().stream()
                .flatMap(sample -> sample.picks.stream())
                .sorted(Comparator.comparingInt(Pick::doc))
                .toList();
        int next = 0;
        for (LeafReaderContext leaf : context.reader().leaves()) {
            BatchSink sink = inner.forLeaf(leaf);
            while (next < picks.size()
                    && picks.get(next).doc < leaf.docBase + leaf.reader().maxDoc()) {
                Pick pick = picks.get(next++);
                accept(sink, pick.doc - leaf.docBase, pick.owner, pick.score);
            }
            sink.finishLeaf();
        }
        super.finish();
    }

    private record Pick(int doc, int owner, float score, long value) {}

    private final class Sample {
        private final TreeSet<Pick> picks = new TreeSet<>(BEST_FIRST);
        private final Map<Long, TreeSet<Pick>> byValue = new HashMap<>();

        void offer(Pick pick) {
            TreeSet<Pick> alike = byValue.get(pick.value);
            if (alike != null && alike.size() >= spec.maxPerValue()) {
                replaceIfBetter(alike.last(), pick);
            } else if (picks.size() >= spec.shardSize()) {
                replaceIfBetter(picks.last(), pick);
            } else {
                context.memory().reserve(BYTES_PER_PICK);
                add(pick);
            }
        }

        private void replaceIfBetter(Pick worst, Pick pick) {
            if (BEST_FIRST.compare(pick, worst) < 0) {
                picks.remove(worst);
                byValue.computeIfPresent(
                        worst.value, (_, alike) -> alike.remove(worst) && alike.isEmpty() ? null : alike);
                add(pick);
            }
        }

        private void add(Pick pick) {
            picks.add(pick);
            byValue.computeIfAbsent(pick.value, _ -> new TreeSet<>(BEST_FIRST)).add(pick);
        }
    }
}
