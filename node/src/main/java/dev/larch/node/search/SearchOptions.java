package dev.larch.node.search;

import dev.larch.common.error.LarchException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a search says outside its body. A null leaves the matter to a setting.
 *
 * @param types the mapping types to search; none means all
 * @param scroll how long to keep the search for its next page; null if it is no scroll
 * @param batchedReduceSize how many shards' ranks are held at once before they are merged
 * @param maxConcurrentShardRequests how many shards are searched at once for each node
 * @param preFilterShardSize above this many shards, those that cannot match are skipped
 * @param totalsAsNumbers whether the totals of hits print as bare numbers
 */
public record SearchOptions(
        List<String> types,
        List<String> routing,
        @Nullable String preference,
        SearchType searchType,
        @Nullable Duration scroll,
        @Nullable Boolean requestCache,
        @Nullable Boolean allowPartialResults,
        int batchedReduceSize,
        int maxConcurrentShardRequests,
        @Nullable Integer preFilterShardSize,
        boolean totalsAsNumbers) {
    public static final SearchOptions DEFAULT = new SearchOptions(
            List.of(), List.of(), null, SearchType.QUERY_THEN_FETCH, null, null, null, 512, 5, null, false);

    public SearchOptions {
        if (batchedReduceSize < 2) {
            throw LarchException.illegalArgument("batchedReduceSize must be >= 2");
        }
        if (maxConcurrentShardRequests < 1) {
            throw LarchException.illegalArgument("maxConcurrentShardRequests must be >= 1");
        }
        if (preFilterShardSize != null && preFilterShardSize < 1) {
            throw LarchException.illegalArgument("preFilterShardSize must be >= 1");
        }

        if (scroll == null && searchType == SearchType.SCAN) {
            throw LarchException.validation("Scroll must be provided when scanning");
        }
    }

    public SearchOptions scrolling(@Nullable Duration keepAlive) {
        return copy(types, routing, preference, keepAlive);
    }

    public SearchOptions narrowedTo(List<String> onlyTypes, List<String> onlyRouting) {
        return copy(onlyTypes, onlyRouting, preference, scroll);
    }

    public SearchOptions preferring(@Nullable String copies) {
        return copy(types, routing, copies, scroll);
    }

    private SearchOptions copy(
            List<String> newTypes,
            List<String> newRouting,
            @Nullable String newPreference,
            @Nullable Duration keepAlive) {
        return new SearchOptions(
                newTypes,
                newRouting,
                newPreference,
                searchType,
                keepAlive,
                requestCache,
                allowPartialResults,
                batchedReduceSize,
                maxConcurrentShardRequests,
                preFilterShardSize,
                totalsAsNumbers);
    }
}
