package dev.larch.node.monitoring.figures;

import dev.larch.node.search.shards.SearchCounts;
import java.util.Map;

/** All searching, and that of the stats groups that were asked for. */
public record SearchFigures(long openContexts, SearchCounts counts, Map<String, SearchCounts> groups) {
    public static final SearchFigures ZERO = new SearchFigures(0, SearchCounts.ZERO, Map.of());

    public SearchFigures plus(SearchFigures other) {
        return new SearchFigures(
                openContexts + other.openContexts,
                counts.plus(other.counts),
                Sums.byKey(groups, other.groups, SearchCounts::plus));
    }
}
