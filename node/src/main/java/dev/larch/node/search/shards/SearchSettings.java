package dev.larch.node.search.shards;

import dev.larch.common.settings.Setting;
import dev.larch.common.unit.ByteSizes;
import java.time.Duration;
import java.util.List;

/** The settings of searching. */
public final class SearchSettings {
    public static final Setting<Duration> DEFAULT_TIMEOUT = Setting.duration("search.default_search_timeout", "-1")
            .dynamic()
            .describe("How long a shard searches if the request gives no timeout; -1 for no limit.");
    public static final Setting<Boolean> ALLOW_PARTIAL_RESULTS = Setting.bool(
                    "search.default_allow_partial_results", true)
            .dynamic()
            .describe("Whether a search answers although some shards failed, if the request does not say.");
    public static final Setting<Long> SHARD_COUNT_LIMIT = Setting.longValue(
                    "action.search.shard_count.limit", Long.MAX_VALUE, 1)
            .dynamic()
            .describe("The most shards that one search may cover.");
    public static final Setting<Integer> MAX_BUCKETS = Setting.integer("search.max_buckets", 65_535, 0)
            .dynamic()
            .describe("The most aggregation buckets that one reply may have.");
    public static final Setting<Duration> MAX_KEEP_ALIVE = Setting.duration("search.max_keep_alive", "24h")
            .dynamic()
            .describe("The longest that a scroll may ask to be kept between two pages.");
    static final Setting<Duration> DEFAULT_KEEP_ALIVE = Setting.duration("search.default_keep_alive", "5m")
            .dynamic()
            .describe("How long a shard keeps a search between its query and its fetch.");
    static final Setting<Duration> KEEP_ALIVE_INTERVAL = Setting.duration("search.keep_alive_interval", "1m")
            .describe("How often scrolls that have run out are released.");
    static final Setting<Integer> MAX_OPEN_SCROLLS = Setting.integer("search.max_open_scroll_context", 500, 0)
            .dynamic()
            .describe("The most shards that scrolls may hold open on a node.");
    static final Setting<Long> REQUEST_CACHE_SIZE = Setting.of(
                    "indices.requests.cache.size", "1%", ByteSizes::parseOfHeap)
            .describe("The heap for cached results of shards.");
    static final Setting<Long> QUERY_CACHE_SIZE = Setting.of(
                    "indices.queries.cache.size", "10%", ByteSizes::parseOfHeap)
            .describe("The heap for cached matches of filters.");
    static final Setting<Integer> QUERY_CACHE_COUNT = Setting.integer("indices.queries.cache.count", 10_000, 1)
            .describe("The most filters whose matches are cached.");

    public static final List<Setting<?>> ALL = List.of(
            DEFAULT_TIMEOUT,
            ALLOW_PARTIAL_RESULTS,
            SHARD_COUNT_LIMIT,
            MAX_BUCKETS,
            MAX_KEEP_ALIVE,
            DEFAULT_KEEP_ALIVE,
            KEEP_ALIVE_INTERVAL,
            MAX_OPEN_SCROLLS,
            REQUEST_CACHE_SIZE,
            QUERY_CACHE_SIZE,
            QUERY_CACHE_COUNT);

    private SearchSettings() {}
}
