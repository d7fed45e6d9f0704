package dev.larch.search.aggs.bucket;

import dev.larch.common.json.JsonObject;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.BatchSink;
import dev.larch.search.aggs.core.DocBatch;
import dev.larch.search.aggs.core.LeafAggregator;
import dev.larch.search.aggs.core.MemoryAccount;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.core.SubAggregators;
import dev.larch.search.aggs.values.CodeRange;
import dev.larch.search.aggs.values.LeafValues;
import dev.larch.search.aggs.values.ValueBatch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import org.apache.lucene.index.LeafReaderContext;

/** An aggregator that puts each document in one bucket for each distinct key that it has. */
public abstract class KeyedAggregator implements Aggregator {
    protected final AggregatorSite site;
    protected final SubAggregators inner;
    protected final MemoryAccount memory;
    private final BucketTable table;
    private final ValueBatch keys;
    private int[] buckets = new int[0];
    private long[] counts = new long[0];

    protected KeyedAggregator(AggregatorSite site, CodeRange range) throws IOException {
        this.site = site;
        this.inner = site.subAggregators();
        this.memory = site.memory();
        this.table = new BucketTable(site, range);
        this.keys = new ValueBatch(memory);
    }

    /** The keys of a segment's documents, within the range given to the constructor. */
    protected abstract LeafValues keys(LeafReaderContext leaf) throws IOException;

    /** Whether neighbouring documents tend to share their key, as log lines share an hour. */
    protected boolean expectsRuns() {
        return false;
    }

    @Override
    public LeafAggregator forLeaf(LeafReaderContext leaf) throws IOException {
        LeafValues reader = keys(leaf);
        BatchSink sink = inner.forLeaf(leaf);
        return sink.fedBy(batch -> {
            reader.read(batch, keys);
            buckets = memory.grow(buckets, keys.size);
            if (!keys.onePerRow) {
                collectEntries(batch, sink);
                return;
            }
            if (expectsRuns()) {
                countRuns(batch.buckets, !sink.isIdle());
            } else {
                countRows(batch.buckets);
            }
            sink.forward(batch, buckets, table.size());
        });
    }

    private void countRows(int[] owners) {
        table.addAll(owners, keys.codes, keys.size, buckets);
        counts = memory.grow(counts, table.size());
        long[] totals = counts;
        int[] found = buckets;
        for (int row = 0; row < keys.size; row++) {
            totals[found[row]]++;
        }
    }

    private void countRuns(int[] owners, boolean recordBuckets) {
        long[] codes = keys.codes;
        int start = 0;
        while (start < keys.size) {
            int end = start + 1;
            while (end < keys.size && codes[end] == codes[start] && owners[end] == owners[start]) {
                end++;
            }
            int bucket = addCount(owners[start], codes[start], end - start);
            if (recordBuckets) {
                Arrays.fill(buckets, start, end, bucket);
            }
            start = end;
        }
    }

    private void collectEntries(DocBatch batch, BatchSink sink) throws IOException {
        table.addAll(keys.owners(batch), keys.codes, keys.size, buckets);
        counts = memory.grow(counts, table.size());
        for (int entry = 0; entry < keys.size; entry++) {
            if (!keys.isRepeat(entry)) {
                int row = keys.row(entry);
                counts[buckets[entry]]++;
                sink.add(batch.docs[row], buckets[entry], batch.score(row));
            }
        }
    }

    /** Counts documents that the aggregators inside do not get from here, and returns their bucket. */
    protected final int addCount(int owner, long key, long documents) {
        int bucket = table.add(owner, key);
        counts = memory.grow(counts, bucket + 1L);
        counts[bucket] += documents;
        return bucket;
    }

    @Override
    public void finish() throws IOException {
        inner.finish();
    }

    /** Selects every bucket of the owners. */
    @Override
    public void select(int[] owners) throws IOException {
        if (!inner.isEmpty()) {
            inner.select(Arrays.stream(owners)
                    .flatMap(owner -> Arrays.stream(bucketsOf(owner)))
                    .toArray());
        }
    }

    protected final int[] bucketsOf(int owner) {
        return table.bucketsOf(owner);
    }

    protected final long key(int bucket) {
        return table.key(bucket);
    }

    protected final long count(int bucket) {
        return bucket == NO_OWNER ? 0 : counts[bucket];
    }

    /** Builds every bucket of an owner. */
    protected final List<PartialBucket> buildAll(int owner, LongFunction<Object> keyOf) throws IOException {
        List<PartialBucket> built = new ArrayList<>();
        for (int bucket : bucketsOf(owner)) {
            built.add(inner.bucket(keyOf.apply(key(bucket)), count(bucket), bucket));
        }
        return built;
    }

    /** Builds the buckets with the keys from zero up to a count, empty ones too. */
    protected final List<PartialBucket> buildNumbered(int owner, int keyCount) throws IOException {
        int[] byKey = new int[keyCount];
        Arrays.fill(byKey, NO_OWNER);
        for (int bucket : bucketsOf(owner)) {
            byKey[(int) key(bucket)] = bucket;
        }
        List<PartialBucket> built = new ArrayList<>();
        for (int key = 0; key < keyCount; key++) {
            built.add(inner.bucket((long) key, count(byKey[key]), byKey[key]));
        }
        return built;
    }

    @Override
    public JsonObject details() {
        return JsonObject.of("total_buckets", table.size());
    }
}
