package dev.larch.search.aggs.metric;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A distribution as weighted points in ascending order. Between the points it is read as Elasticsearch 7.10 reads its
 * t-digest, so that small sets of values, which both keep whole, give the same answers.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Centroids(double[] means, long[] weights) {
    static final Centroids NONE = new Centroids(new double[0], new long[0]);

    static Centroids merge(List<Centroids> parts) {

        double[] means = parts.stream()
                .flatMapToDouble(part -> Arrays.stream(part.means))
                .toArray();
        long[] weights = parts.stream()
                .flatMapToLong(part -> Arrays.stream(part.weights))
                .toArray();
        return sorted(means, weights);
    }

    private static Centroids sorted(double[] means, long[] weights) {
        List<Integer> order = IntStream.range(0, means.length)
                .boxed()
                .sorted(Comparator.comparingDouble(index -> means[index]))
                .toList();
        return new Centroids(
                order.stream().mapToDouble(index -> means[index]).toArray(),
                order.stream().mapToLong(index -> weights[index]).toArray());
    }

    /**
     * Joins neighbours, as a t-digest does: into points of at most {@code 1 / fineness} of all the weight in the middle,
     * and ever lighter ones towards the ends. About three times {@code fineness} points remain at most.
     */
    Centroids thinned(double fineness) {
        double total = (double) Arrays.stream(weights).sum();
        double[] keptMeans = means.clone();
        long[] keptWeights = weights.clone();
        int last = 0;
        double before = 0;
        for (int index = 1; index < means.length; index++) {
            double joined = (double) (keptWeights[last] + weights[index]);
            double room = Math.min(spread(before / total), spread((before + joined) / total)) * total / fineness;
            if (joined <= room) {
                double share = (double) weights[index] / joined;
                double mean = keptMeans[last] * (1 - share) + means[index] * share;
                keptMeans[last] = Math.clamp(mean, keptMeans[last], means[index]);
                keptWeights[last] += weights[index];
            } else {
                before += (double) keptWeights[last];
                last++;
                keptMeans[last] = means[index];
                keptWeights[last] = weights[index];
            }
        }
        assert before + (double) keptWeights[last] == total : "thinning loses no weight";
        return new Centroids(Arrays.copyOf(keptMeans, last + 1), Arrays.copyOf(keptWeights, last + 1));
    }

    /** One at the median, and zero at both ends. */
    private static double spread(double quantile) {
        return 2 * Math.sqrt(quantile * (1 - quantile));
    }

    long heapBytes() {
        return (long) (Double.BYTES + Long.BYTES) * (means.length + 2);
    }

    /** The value below which a share of the weight lies. Each point stands in the middle of its own weight. */
    double quantile(double share) {
        if (means.length == 0) {
            return Double.NaN;
        }
        double wanted = share * (double) Arrays.stream(weights).sum();
        double reached = weights[0] / 2.0;
        if (wanted <= reached) {
            return means[0];
        }
        for (int index = 1; index < means.length; index++) {
            double step = (weights[index - 1] + weights[index]) / 2.0;
            if (wanted < reached + step) {
                return means[index - 1] + (means[index] - means[index - 1]) * ((wanted - reached) / step);
            }
            reached += step;
        }
        return means[means.length - 1];
    }

    /** The share of the weight up to a value. Each point but the last spreads halfway to its neighbours. */
    double rank(double value) {
        if (means.length <= 1) {
            return means.length == 0 ? Double.NaN : value < means[0] ? 0 : 1;
        }
        double total = (double) Arrays.stream(weights).sum();
        double below = 0;
        double start = means[0] - (means[1] - means[0]) / 2;
        for (int index = 0; index < means.length - 1; index++) {
            double end = means[index] + (means[index + 1] - means[index]) / 2;
            if (value < end) {
                return value < start ? 0 : (below + weights[index] * (value - start) / (end - start)) / total;
            }
            below += (double) weights[index];
            start = end;
        }
        return 1;
    }

    double medianAbsoluteDeviation() {
        double median = quantile(0.5);
        return sorted(Arrays.stream(means).map(mean -> Math.abs(mean - median)).toArray(), weights)
                .quantile(0.5);
    }
}
