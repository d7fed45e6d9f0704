package dev.larch.search.aggs.metric;

import com.tdunning.math.stats.Centroid;
import com.tdunning.math.stats.MergingDigest;
import com.tdunning.math.stats.TDigest;
import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.search.aggs.core.AggregatorSite;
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

    private final double compression;
    private final OwnerSlots<Summary> summaries;

    /** One shard's distribution. */
    public record Share(Centroids centroids, ValueFormat format) implements Partial {
        @Override
        public long heapBytes() {
            return SMALL_BYTES + centroids.heapBytes();
        }
    }

    DigestAggregator(AggregatorSite site, ValuesSource source, double compression) {
        super(site, source);
        // The library keeps about a fifth as many points for a compression as Elasticsearch documents.
        this.compression = Math.clamp(5 * compression, 10, MAX_COMPRESSION);
        this.summaries = new OwnerSlots<>(memory, 48, Summary::new);
    }

    static Centroids merge(List<Partial> partials) {
        return Centroids.merge(Partial.all(Share.class, partials).stream()
                .map(Share::centroids)
                .toList());
    }

    static ValueFormat format(List<Partial> partials) {
        return commonFormat(Partial.all(Share.class, partials), Share::format);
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
