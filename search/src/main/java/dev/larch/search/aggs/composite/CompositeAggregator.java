package dev.larch.search.aggs.composite;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.search.aggs.core.AggregationContext;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.BatchSink;
import dev.larch.search.aggs.core.DocBatch;
import dev.larch.search.aggs.core.LeafAggregator;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.core.SubAggregators;
import dev.larch.search.aggs.values.LeafValues;
import dev.larch.search.aggs.values.ValueBatch;
import dev.larch.search.aggs.values.ValuesSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.lucene.index.LeafReaderContext;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the first keys after a given one. A key that is pushed out can never return, so the counts of those that stay
 * are exact. The aggregators inside run afterwards, for the keys that stayed.
 *
 * <p>A key holds two longs for each source: whether it has a value, then the code.
 */
final class CompositeAggregator implements Aggregator {
    private final CompositeSpec spec;
    private final SubAggregators inner;
    private final AggregationContext context;
    private final List<ValuesSource> sources = new ArrayList<>();
    private final List<ValueBatch> values = new ArrayList<>();
    private final TreeMap<long[], Slot> page = new TreeMap<>(this::compare);
    private final long @Nullable [] after;
    private final long[] key;
    private final int[] cursors;
    private int bucketCount;

    CompositeAggregator(AggregatorSite site, CompositeSpec spec) throws IOException {
        this.spec = spec;
        this.context = site.context();
        this.inner = site.subAggregators();
        this.inner.defer(_ -> true);
        for (CompositeSource source : spec.sources()) {
            sources.add(source.resolve(site));
            values.add(new ValueBatch(site.memory()));
        }
        this.key = new long[2 * sources.size()];
        this.cursors = new int[sources.size()];
        this.after = spec.after() == null ? null : parseKey(spec.after(), site);
    }

    private long[] parseKey(JsonObject given, AggregatorSite site) throws IOException {
        long[] parsed = new long[key.length];
        for (int part = 0; part < sources.size(); part++) {
            CompositeSource source = spec.sources().get(part);
            Json value = given.get(source.name());
            if (value != null && !value.isNull()) {
                parsed[2 * part] = 1;
                parsed[2 * part + 1] = source.parseKey(value, sources.get(part), site);
            }
        }
        return parsed;
    }

    private int compare(long[] left, long[] right) {
        for (int part = 0; part < sources.size(); part++) {
            int order = Long.compare(left[2 * part], right[2 * part]);
            if (order == 0 && left[2 * part + 1] != right[2 * part + 1]) {
                order = sources.get(part).compare(left[2 * part + 1], right[2 * part + 1]);
            }
            if (order != 0) {
                return spec.sources().get(part).direction().apply(order);
            }
        }
        return 0;
    }

    @Override
    public LeafAggregator forLeaf(LeafReaderContext leaf) throws IOException {
        List<LeafValues> readers = new ArrayList<>();
        for (ValuesSource source : sources) {
            readers.add(source.forLeaf(leaf));
        }
        BatchSink sink = inner.forLeaf(leaf);
        return sink.fedBy(batch -> {
            for (int part = 0; part < readers.size(); part++) {
                readers.get(part).read(batch, values.get(part));
                cursors[part] = 0;
            }
            for (int row = 0; row < batch.size; row++) {
                combine(0, batch, row, sink);
            }
        });
    }

    /** Offers every combination of a document's values from one part on. */
    private void combine(int part, DocBatch batch, int row, BatchSink sink) throws IOException {
        if (part == sources.size()) {
            Slot slot = admit();
            if (slot != null) {
                slot.count++;
                sink.add(batch.docs[row], slot.bucket, batch.score(row));
            }
            return;
        }
        ValueBatch found = values.get(part);
        int first = found.seek(cursors[part], row);
        cursors[part] = first;
        if (!found.isOfRow(first, row) && spec.sources().get(part).withMissing()) {
            key[2 * part] = 0;
            key[2 * part + 1] = 0;
            combine(part + 1, batch, row, sink);
        }
        for (int entry = first; found.isOfRow(entry, row); entry++) {
            if (!found.isRepeat(entry)) {
                context.checkCancelled();
                key[2 * part] = 1;
                key[2 * part + 1] = found.codes[entry];
                combine(part + 1, batch, row, sink);
            }
        }
    }

    private @Nullable Slot admit() {
        boolean full = page.size() >= spec.size();
        if ((after != null && compare(key, after) <= 0) || (full && compare(key, page.lastKey()) > 0)) {
            return null;
        }
        Slot slot = page.get(key);
        if (slot == null) {
            if (full) {
                page.pollLastEntry();
            } else {
                context.memory().reserve(96 + (long) Long.BYTES * key.length);
            }
            slot = new Slot(bucketCount++);
            page.put(key.clone(), slot);
        }
        return slot;
    }

    @Override
    public void select(int[] owners) throws IOException {
        inner.select(page.values().stream().mapToInt(slot -> slot.bucket).toArray());
    }

    @Override
    public Partial build(int owner) throws IOException {
        List<PartialBucket> buckets = new ArrayList<>();
        for (Map.Entry<long[], Slot> entry : page.entrySet()) {
            List<@Nullable Object> parts = new ArrayList<>();
            for (int part = 0; part < sources.size(); part++) {
                parts.add(
                        entry.getKey()[2 * part] == 0 ? null : sources.get(part).key(entry.getKey()[2 * part + 1]));
            }
            buckets.add(inner.bucket(parts, entry.getValue().count, entry.getValue().bucket));
        }
        return new CompositeSpec.Share(
                buckets, sources.stream().map(ValuesSource::format).toList());
    }

    private static final class Slot {
        private final int bucket;
        private long count;

        Slot(int bucket) {
            this.bucket = bucket;
        }
    }
}
