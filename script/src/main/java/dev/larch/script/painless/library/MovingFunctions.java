package dev.larch.script.painless.library;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Functions over the window of a {@code moving_fn} aggregation. They pass over NaN, which marks a gap. */
public final class MovingFunctions {
    /** Keeps a multiplicative model from dividing by zero. */
    private static final double PADDING = 1e-10;

    private MovingFunctions() {}

    public static double max(double[] values) {
        return Arrays.stream(values).max().orElse(Double.NaN);
    }

    public static double min(double[] values) {
        return Arrays.stream(values).min().orElse(Double.NaN);
    }

    public static double sum(double[] values) {
        return present(values).sum();
    }

    public static double unweightedAvg(double[] values) {
        return present(values).reduce(0, Double::sum) / present(values).count();
    }

    public static double stdDev(double[] values, double average) {
        return Math.sqrt(unweightedAvg(present(values)
                .map(value -> (value - average) * (value - average))
                .toArray()));
    }

    /** Weighs the oldest value by 1, the next by 2, and so on. As in Elasticsearch, the divisor is one too large. */
    public static double linearWeightedAvg(double[] values) {
        double[] series = present(values).toArray();
        double sum = 0;
        for (int index = 0; index < series.length; index++) {
            sum += series[index] * (index + 1);
        }
        return series.length == 0 ? Double.NaN : sum / (1 + series.length * (series.length + 1.0) / 2);
    }

    /** The exponentially weighted average. */
    public static double ewma(double[] values, double alpha) {
        return present(values)
                .reduce((average, value) -> value * alpha + average * (1 - alpha))
                .orElse(Double.NaN);
    }

    /** Double exponential smoothing: a level and a trend. */
    public static double holt(double[] values, double alpha, double beta) {
        double[] series = present(values).toArray();
        double level = series.length == 0 ? Double.NaN : series[0];
        double trend = 0;
        for (int index = 1; index < series.length; index++) {
            double previous = level;
            level = alpha * series[index] + (1 - alpha) * (level + trend);
            trend = beta * (level - previous) + (1 - beta) * trend;
        }
        return level;
    }

    /** Triple exponential smoothing: a level, a trend and a season. It needs two whole periods. */
    public static double holtWinters(
            double[] values, double alpha, double beta, double gamma, int period, boolean multiplicative) {
        double[] series = present(values)
                .map(value -> multiplicative ? value + PADDING : value)
                .toArray();
        if (series.length == 0) {
            return Double.NaN;
        }
        if (period < 1 || series.length < 2L * period) {
            throw new IllegalArgumentException("Holt-Winters aggregation requires at least (2 * period == "
                    + 2L * period + ") data-points to function.  Only [" + series.length + "] were provided.");
        }
        double level = unweightedAvg(Arrays.copyOf(series, period));
        double trend = 0;
        double[] season = new double[series.length];
        for (int index = 0; index < period && level != 0; index++) {
            season[index] = series[index] / level;
        }
        for (int index = period; index < series.length; index++) {
            double value = series[index];
            double lastSeason = season[index - period];
            double previous = level;
            double expected = level + trend;
            level = alpha * (multiplicative ? value / lastSeason : value - lastSeason) + (1 - alpha) * expected;
            season[index] =
                    gamma * (multiplicative ? value / expected : value - (previous - trend)) + (1 - gamma) * lastSeason;
            trend = beta * (level - previous) + (1 - beta) * trend;
        }
        double nextSeason = season[series.length - period];
        return multiplicative ? (level + trend) * nextSeason : level + trend + nextSeason;
    }

    private static DoubleStream present(double[] values) {
        return Arrays.stream(values).filter(value -> !Double.isNaN(value));
    }
}
