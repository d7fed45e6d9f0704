package dev.larch.search.aggs.histogram;

import dev.larch.search.aggs.bucket.KeyedAggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.result.Moments;
import dev.larch.search.aggs.values.CodeRange;
import dev.larch.search.aggs.values.LeafValues;
import dev.larch.search.aggs.values.ValuesSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.LeafReaderContext;

/**
 * Clusters values as they arrive, always joining whichever two are closest: the new value and a cluster, or two
 * clusters. Joined clusters keep their buckets apart until the shards are merged.
 */
final class VariableWidthAggregator extends KeyedAggregator {
    private final ValuesSource source;
    private final int limit;
    private final List<Gathering> clusters = new ArrayList<>();
    private int keyCount;
    private double leastGap = Double.POSITIVE_INFINITY;

    VariableWidthAggregator(AggregatorSite site, ValuesSource source, int limit) throws IOException {
        super(site, CodeRange.UNKNOWN);
        this.source = source;
        this.limit = limit;
    }

    @Override
    protected LeafValues keys(LeafReaderContext leaf) throws IOException {
        return source.forLeaf(leaf).then(batch -> {
            batch.map(code -> place(source.number(code)));
            batch.sortRows();
        });
    }

    private long place(double value) {
        int above = firstAbove(value);
        boolean belowIsNearer =
                above == clusters.size() || (above > 0 && value - center(above - 1) <= center(above) - value);
        int nearest = belowIsNearer ? above - 1 : above;
        double reach = clusters.size() < limit ? 0 : leastGap;
        if (nearest >= 0 && Math.abs(center(nearest) - value) <= reach) {
            Gathering cluster = clusters.get(nearest);
            cluster.values = cluster.values.plus(value);
            return cluster.keys.getFirst();
        }
        memory.reserve(128);
        clusters.add(above, new Gathering(value, keyCount));
        if (clusters.size() > limit) {
            int left = VariableWidthSpec.closestPair(clusters.size(), this::center);
            clusters.get(left).absorb(clusters.remove(left + 1));
        }
        if (clusters.size() == limit) {
            int left = VariableWidthSpec.closestPair(limit, this::center);
            leastGap = center(left + 1) - center(left);
        }
        return keyCount++;
    }

    private int firstAbove(double value) {
        int low = 0;
        int high = clusters.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (center(middle) <= value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private double center(int position) {
        return clusters.get(position).values.average();
    }

    @Override
    public Partial build(int owner) throws IOException {
        List<VariableWidthSpec.Group> groups = new ArrayList<>();
        if (owner != NO_OWNER) {
            List<PartialBucket> pieces = buildNumbered(owner, keyCount);
            for (Gathering cluster : clusters) {
                groups.add(new VariableWidthSpec.Group(
                        cluster.values, cluster.keys.stream().map(pieces::get).toList()));
            }
        }
        return new VariableWidthSpec.Share(groups, source.format());
    }

    private static final class Gathering {
        private final List<Integer> keys = new ArrayList<>();
        private Moments values;

        Gathering(double value, int key) {
            values = Moments.NONE.plus(value);
            keys.add(key);
        }

        void absorb(Gathering other) {
            values = values.plus(other.values);
            keys.addAll(other.keys);
        }
    }
}
