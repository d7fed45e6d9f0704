package dev.larch.search.shard;

import dev.larch.common.settings.Setting;
import dev.larch.search.fetch.FetchSettings;
import java.util.List;
import java.util.stream.Stream;

/** The index settings that searching reads. */
public final class IndexSearchSettings {
    public static final Setting<Boolean> REQUEST_CACHE = Setting.bool("index.requests.cache.enable", true)
            .dynamic()
            .describe("Whether shards cache the results of searches that ask for no hits.");
    public static final Setting<Boolean> QUERY_CACHE = Setting.bool("index.queries.cache.enabled", true)
            .describe("Whether the matches of recurring filters are cached.");

    public static final List<Setting<?>> ALL = Stream.of(
                    List.<Setting<?>>of(REQUEST_CACHE, QUERY_CACHE),
                    SearchLimits.ALL,
                    FetchSettings.ALL,
                    SlowSearchLog.SETTINGS)
            .flatMap(List::stream)
            .toList();

    private IndexSearchSettings() {}
}
