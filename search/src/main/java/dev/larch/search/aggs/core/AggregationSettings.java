package dev.larch.search.aggs.core;

import dev.larch.common.settings.Setting;

/** The settings that limit aggregations. */
public final class AggregationSettings {
    public static final Setting<Integer> MAX_ADJACENCY_FILTERS = Setting.integer(
                    "index.max_adjacency_matrix_filters", 100, 2, 10_000)
            .dynamic()
            .describe("The most filters that an adjacency_matrix aggregation may have.");

    private AggregationSettings() {}
}
