package dev.larch.search.aggs.metric;

import com.tdunning.math.stats.Centroid;
import com.tdunning.math.stats.MergingDigest;
import com.tdunning.math.stats.TDigest;
import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.OwnerSlots;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.values.ValueBatch;
import dev.larch.search.aggs.values.ValuesAggregator;
import dev.larch.search.aggs.values.ValuesSource;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Summarizes the distribution of each owner's values: the values themselves while they are few, then a t-digest. */
final class DigestAggregator extends ValuesAggregator {
    private static final int MAX_EXACT_VALUES = 2048;
    private static final double MAX_COMPRESSION = 65_536;
    private static final int BYTES_PER_COMPRESSION = 300;
    private static final double MIN_MERGED_FINENESS = 1000;
    private static final int POINTS_PER_FINENESS = 8;

    private final double compression;
    private final OwnerSlots<Summary> summaries;

    /** The distribution on some shards. */
    public record Share(Centroids centroids, ValueFormat format) implements Partial {
        @Override
        public long heapBytes() {
            return SMALL_BYTES + centroids.heapBytes();
        }
    }

    DigestAggregator(AggregatorSite site, ValuesSource source, double compression) {
        super(site, source);
        this.compression = libraryCompression(compression);
        this.summaries = new OwnerSlots<>(memory, 48, Summary::new);
    }

    /** The library keeps about a fifth as many points for a compression as Elasticsearch documents. */
    private static double libraryCompression(double requested) {
        return Math.clamp(5 * requested, 10, MAX_COMPRESSION);
    }

    /** Keeps every point of every shard, unless an early merge finds too many to hold on to. */
    static Share merge(List<Partial> partials, double compression, Merging merging) {
        List<Share> shares = Partial.all(Share.class, partials);
        Centroids merged = Centroids.merge(shares.stream().map(Share::centroids).toList());
        merging.countBytes(merged.heapBytes());
        double fineness = Math.max(MIN_MERGED_FINENESS, libraryCompression(compression));
        if (merging.isEarly() && merged.means().length > POINTS_PER_FINENESS * fineness) {
            merged = merged.thinned(fineness);
        }
        return new Share(merged, commonFormat(shares, Share::format));
    }

    @Override
    protected void collect(ValueBatch batch, int[] owners, long ownerCount) {
        double[] numbers = batch.numbers(source.kind());
        for (int entry = 0; entry < batch.size; entry++) {
            if (!Double.isFinite(numbers[entry])) {
                throw LarchException.illegalArgument("Cannot add [" + numbers[entry] + "] to a t-digest");
            }
            summaries.get(owners[entry]).add(numbers[entry]);
        }
    }

    @Override
    public Partial build(int owner) {
        Summary summary = summaries.find(owner);
        return new Share(summary == null ? Centroids.NONE : summary.centroids(), source.format());
    }

    private final class Summary {
        private double[] values = new double[0];
        private int size;
        private @Nullable TDigest digest;

        void add(double value) {
            if (digest != null) {
                digest.add(value);
            } else if (size < MAX_EXACT_VALUES) {
                values = memory.grow(values, size + 1L);
                values[size++] = value;
            } else {
                memory.reserve((long) (compression * BYTES_PER_COMPRESSION));
                digest = new MergingDigest(compression);
                Arrays.stream(values, 0, size).forEach(digest::add);
                digest.add(value);
            }
        }

        Centroids centroids() {
            if (digest == null) {
                long[] ones = new long[size];
                Arrays.fill(ones, 1);
                return new Centroids(Arrays.stream(values, 0, size).sorted().toArray(), ones);
            }
            Collection<Centroid> points = digest.centroids();
            return new Centroids(
                    points.stream().mapToDouble(Centroid::mean).toArray(),
                    points.stream().mapToLong(Centroid::count).toArray());
        }
    }
}
