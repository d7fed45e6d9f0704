package dev.larch.search.sort;

import java.util.List;

/** How a document with several values gets the one that it is sorted by. */
public enum SortMode {
    MIN,
    MAX,
    SUM,
    AVG,
    MEDIAN;

    static SortMode defaultFor(boolean descending) {
        return descending ? MAX : MIN;
    }

    boolean picksOneValue() {
        return this == MIN || this == MAX;
    }

    /** Reduces one or more values of one type, and may reorder the list. Whole numbers stay whole. */
    Object reduce(List<Object> values) {
        int count = values.size();
        if (count == 1) {
            return values.getFirst();
        }
        values.sort(Rank::compareValues);
        return switch (this) {
            case MIN -> values.getFirst();
            case MAX -> values.getLast();
            case SUM -> sum(values);
            case AVG -> mean(values);
            case MEDIAN -> count % 2 == 1 ? values.get(count / 2) : mean(values.subList(count / 2 - 1, count / 2 + 1));
        };
    }

    private static Number sum(List<Object> values) {
        if (values.getFirst() instanceof Long) {
            return values.stream().mapToLong(Long.class::cast).sum();
        }
        return values.stream().mapToDouble(Double.class::cast).reduce(0, Double::sum);
    }

    private static Number mean(List<Object> values) {
        double mean = sum(values).doubleValue() / values.size();
        if (values.getFirst() instanceof Long) {
            return Math.round(mean);
        }
        return mean;
    }
}
