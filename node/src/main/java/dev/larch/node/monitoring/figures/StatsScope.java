package dev.larch.node.monitoring.figures;

import java.util.List;
import java.util.Set;

/**
 * Which statistics of shards are wanted. The lists hold patterns of names to break a section down by.
 *
 * @param withUnloaded whether the segments of a closed index count
 */
public record StatsScope(
        Set<IndexMetric> metrics,
        List<String> fielddataFields,
        List<String> completionFields,
        List<String> groups,
        List<String> types,
        boolean withFileSizes,
        boolean withUnloaded) {
    public static final StatsScope ALL = of(IndexMetric.values());

    public static StatsScope of(IndexMetric... metrics) {
        return new StatsScope(Set.of(metrics), List.of(), List.of(), List.of(), List.of(), false, false);
    }

    public StatsScope withFielddataFields(List<String> patterns) {
        return new StatsScope(metrics, patterns, completionFields, groups, types, withFileSizes, withUnloaded);
    }

    public StatsScope includingUnloaded(boolean include) {
        return new StatsScope(metrics, fielddataFields, completionFields, groups, types, withFileSizes, include);
    }
}
