package dev.larch.search.aggs.result;

/** The count, extremes and sums of some numbers, from which the simple statistics follow. */
public record Moments(long count, double min, double max, double sum, double sumOfSquares) {
    public static final Moments NONE = new Moments(0, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 0, 0);

    public Moments plus(double value) {
        return plus(new Moments(1, value, value, value, value * value));
    }

    public Moments plus(Moments other) {
        return new Moments(
                count + other.count,
                Math.min(min, other.min),
                Math.max(max, other.max),
                sum + other.sum,
                sumOfSquares + other.sumOfSquares);
    }

    public double average() {
        return sum / (double) count;
    }

    public double populationVariance() {
        return variance(count);
    }

    public double samplingVariance() {
        return variance(count - 1);
    }

    private double variance(long degreesOfFreedom) {
        double variance = (sumOfSquares - sum * sum / (double) count) / (double) degreesOfFreedom;
        return variance < 0 ? 0 : variance;
    }
}
