package dev.larch.node.monitoring.summary;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;

/** The least, the greatest and the mean of some numbers; all zero if there are none. */
public record Spread(double min, double max, double mean) {
    static Spread of(DoubleStream values) {
        DoubleSummaryStatistics summary = values.summaryStatistics();
        return summary.getCount() == 0
                ? new Spread(0, 0, 0)
                : new Spread(summary.getMin(), summary.getMax(), summary.getAverage());
    }
}
