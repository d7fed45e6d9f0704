package dev.larch.search.aggs.metric;

import dev.larch.common.json.JsonObject;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.LeafAggregator;
import dev.larch.search.aggs.core.OwnerSlots;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.values.ValueBatch;
import dev.larch.search.aggs.values.ValuesAggregator;
import dev.larch.search.aggs.values.ValuesSource;
import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.util.FixedBitSet;

/**
 * Finds the distinct values of each owner. Where the codes lie close together it only sets a bit for each document,
 * and hashes the values that occurred at the end.
 */
final class CardinalityAggregator extends ValuesAggregator {
    private static final int MAX_BITS_OF_ONE_OWNER = 1 << 26;
    private static final int MAX_BITS_OF_EACH_OWNER = 1 << 11;
    private static final int SKETCH_BYTES = 96;

    private final int threshold;
    private final OwnerSlots<DistinctSketch> sketches;

    /** Zero if sketches are filled directly. */
    private final int wordsPerOwner;

    private long[] bits = new long[0];
    private long[] termHashes = new long[0];
    private int segments;

    CardinalityAggregator(AggregatorSite site, ValuesSource source, int threshold) {
        super(site, source);
        this.threshold = threshold;
        this.sketches = new OwnerSlots<>(memory, SKETCH_BYTES, () -> new DistinctSketch(threshold, memory::reserve));
        long span = source.range().span();
        boolean narrow = span <= (site.singleOwner() ? MAX_BITS_OF_ONE_OWNER : MAX_BITS_OF_EACH_OWNER);
        boolean worthIt = span
                <= Math.max(MAX_BITS_OF_EACH_OWNER, 8L * site.context().reader().maxDoc());
        this.wordsPerOwner = narrow && worthIt ? FixedBitSet.bits2words((int) span) : 0;
    }

    @Override
    public LeafAggregator forLeaf(LeafReaderContext leaf) throws IOException {
        segments++;
        return super.forLeaf(leaf);
    }

    @Override
    protected void collect(ValueBatch batch, int[] owners, long ownerCount) throws IOException {
        if (wordsPerOwner == 0) {
            for (int entry = 0; entry < batch.size; entry++) {
                sketches.get(owners[entry]).add(hash(batch.codes[entry]));
            }
            return;
        }
        bits = memory.grow(bits, ownerCount * wordsPerOwner);
        long[] words = bits;
        long[] codes = batch.codes;
        long lowest = source.range().min();
        for (int entry = 0; entry < batch.size; entry++) {
            int bit = (int) (codes[entry] - lowest);
            words[owners[entry] * wordsPerOwner + (bit >>> 6)] |= 1L << bit;
        }
    }

    private long hash(long code) throws IOException {
        if (source.dictionary() == null) {
            return source.hash(code);
        }
        termHashes = memory.grow(termHashes, source.terms().size());
        if (termHashes[(int) code] == 0) {
            termHashes[(int) code] = source.hash(code);
        }
        return termHashes[(int) code];
    }

    @Override
    public Partial build(int owner) throws IOException {
        DistinctSketch sketch = sketches.find(owner);
        if (sketch == null) {
            sketch = new DistinctSketch(threshold, memory::reserve);
            long first = (long) owner * wordsPerOwner;
            for (int word = 0; word < wordsPerOwner && first + word < bits.length; word++) {
                for (long rest = bits[(int) first + word]; rest != 0; rest &= rest - 1) {
                    sketch.add(hash(source.range().min() + (long) word * Long.SIZE + Long.numberOfTrailingZeros(rest)));
                }
            }
        }
        return new CardinalitySpec.Share(sketch.hashes(), sketch.registers());
    }

    /** How many segments were read in each way, under the names that Elasticsearch's profile has for the same ways. */
    @Override
    public JsonObject details() {
        boolean unmapped = source.range().span() == 0;
        boolean numeric = !unmapped && source.dictionary() == null;
        boolean hashed = !unmapped && !numeric && wordsPerOwner == 0;
        return JsonObject.builder()
                .put("empty_collectors_used", unmapped ? segments : 0)
                .put("numeric_collectors_used", numeric ? segments : 0)
                .put("ordinals_collectors_used", !unmapped && !numeric && !hashed ? segments : 0)
                .put(
                        "ordinals_collectors_overhead_too_high",
                        hashed && source.terms().isComplete() ? segments : 0)
                .put("string_hashing_collectors_used", hashed ? segments : 0)
                .build();
    }
}
