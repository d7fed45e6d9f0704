package dev.larch.node.monitoring;

import dev.larch.cluster.shards.CopyRecovery;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.text.Wildcards;
import dev.larch.index.shard.stats.ShardStats;
import dev.larch.node.search.shards.SearchCounts;
import dev.larch.node.search.shards.ShardSearchStats;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What was measured on one shard copy, before it is put in the shape of a reply. */
record ShardMeasures(
        ShardStats shard,
        ShardSearchStats search,
        int segmentCount,
        Map<String, Long> fielddata,
        Map<String, Long> completion,
        Map<String, Long> fileSizes,
        long logBytes,
        long logAgeMillis,
        @Nullable CopyRecovery recovery,
        List<String> types) {

    /** For the sections of an index or node that has no copy. */
    static ShardMeasures none() {
        ShardStats.Activity idle = new ShardStats.Activity(0, 0);
        ShardStats shard = new ShardStats(
                0,
                0,
                0,
                0,
                new ShardStats.Writes(idle, idle, 0, 0, 0, 0, 0),
                idle,
                idle,
                new ShardStats.Refreshes(idle, idle, 0),
                idle,
                0,
                new ShardStats.Merges(0, 0, 0, idle, 0, 0),
                new ShardStats.LogPlace(0, 0, 0, 0, 0));
        return new ShardMeasures(shard, ShardSearchStats.ZERO, 0, Map.of(), Map.of(), Map.of(), 0, 0, null, List.of());
    }

    JsonObject toJson(StatsScope scope, boolean closed) {
        JsonObject.Builder sections = JsonObject.builder();
        for (IndexMetric metric : IndexMetric.values()) {
            if (scope.metrics().contains(metric)) {
                sections.put(metric.key(), section(metric, scope, closed));
            }
        }
        return sections.build();
    }

    private JsonObject section(IndexMetric metric, StatsScope scope, boolean closed) {
        return switch (metric) {
            case DOCS -> Figures.of("count", shard.documents(), "deleted", shard.deletedDocuments());
            case STORE -> Figures.of("size_in_bytes", shard.storeBytes(), "reserved_in_bytes", stillToRecover());
            case INDEXING -> indexing(scope.types());
            case GET -> gets();
            case SEARCH -> searches(scope.groups());
            case MERGE -> merges();
            case REFRESH -> refreshes();
            case FLUSH ->
                Figures.of(
                        "total", shard.flushes().count(),
                        "periodic", shard.periodicFlushes(),
                        "total_time_in_millis", shard.flushes().millis());
            case WARMER -> Figures.of("current", 0, "total", 0, "total_time_in_millis", 0);
            case QUERY_CACHE -> queryCache(search.queryCache());
            case FIELDDATA ->
                byField(fielddata, "memory_size_in_bytes", scope.fielddataFields())
                        .with("evictions", 0);
            case COMPLETION -> byField(completion, "size_in_bytes", scope.completionFields());
            case SEGMENTS -> segments(closed && !scope.withUnloaded() ? 0 : segmentCount);
            case TRANSLOG -> translog();
            case REQUEST_CACHE -> cache(search.requestCache());
            case RECOVERY ->
                Figures.of(
                        "current_as_source", 0,
                        "current_as_target", isRecoveringFromPeer() ? 1 : 0,
                        "throttle_time_in_millis", recovery == null ? 0 : recovery.throttledMillis());
        };
    }

    private boolean isRecoveringFromPeer() {
        return recovery != null && recovery.sourceNodeId() != null && recovery.stage() != CopyRecovery.Stage.DONE;
    }

    private long stillToRecover() {
        return recovery == null
                ? 0
                : recovery.files().stream()
                        .mapToLong(file -> file.reused() ? 0 : file.length() - file.recovered())
                        .sum();
    }

    /** Writes are counted by shard, so they can be put down to a type only where the index has one. */
    private JsonObject indexing(List<String> typePatterns) {
        ShardStats.Writes writes = shard.writes();
        JsonObject all = Figures.of(
                "index_total", writes.indexed().count(),
                "index_time_in_millis", writes.indexed().millis(),
                "index_current", writes.current(),
                "index_failed", writes.failed(),
                "delete_total", writes.deleted().count(),
                "delete_time_in_millis", writes.deleted().millis(),
                "delete_current", 0,
                "noop_update_total", writes.noopUpdates(),
                "is_throttled", false,
                "throttle_time_in_millis", 0);
        boolean byType = types.size() == 1 && Wildcards.matchesAny(typePatterns, types.getFirst());
        return byType ? all.with("types", JsonObject.of(types.getFirst(), all)) : all;
    }

    private JsonObject gets() {
        ShardStats.Activity found = shard.foundGets();
        ShardStats.Activity missing = shard.missingGets();
        return Figures.of(
                "total", found.count() + missing.count(),
                "time_in_millis", found.millis() + missing.millis(),
                "exists_total", found.count(),
                "exists_time_in_millis", found.millis(),
                "missing_total", missing.count(),
                "missing_time_in_millis", missing.millis(),
                "current", 0);
    }

    private JsonObject searches(List<String> groupPatterns) {
        Map<String, JsonObject> groups = new TreeMap<>();
        search.groups().forEach((name, counts) -> {
            if (Wildcards.matchesAny(groupPatterns, name)) {
                groups.put(name, phases(counts));
            }
        });
        return Figures.of("open_contexts", search.openContexts())
                .deepMerge(phases(search.counts()))
                .deepMerge(Figures.of("groups", groups.isEmpty() ? null : groups));
    }

    private static JsonObject phases(SearchCounts counts) {
        return JsonText.parseObject(JsonText.bytes(out -> {
            counts.writeMembers(out.beginObject());
            out.endObject();
        }));
    }

    private JsonObject merges() {
        ShardStats.Merges merges = shard.merges();
        return Figures.of(
                "current", merges.current(),
                "current_docs", merges.currentDocuments(),
                "current_size_in_bytes", merges.currentBytes(),
                "total", merges.total().count(),
                "total_time_in_millis", merges.total().millis(),
                "total_docs", merges.totalDocuments(),
                "total_size_in_bytes", merges.totalBytes());
    }

    private JsonObject refreshes() {
        ShardStats.Refreshes refreshes = shard.refreshes();
        return Figures.of(
                "total", refreshes.all().count(),
                "total_time_in_millis", refreshes.all().millis(),
                "external_total", refreshes.external().count(),
                "external_total_time_in_millis", refreshes.external().millis(),
                "listeners", refreshes.listeners());
    }

    private static JsonObject cache(ShardSearchStats.CacheUse use) {
        return Figures.of(
                "memory_size_in_bytes", use.bytes(),
                "evictions", use.evictions(),
                "hit_count", use.hits(),
                "miss_count", use.misses());
    }

    private static JsonObject queryCache(ShardSearchStats.CacheUse use) {
        return cache(use)
                .deepMerge(Figures.of(
                        "total_count",
                        use.hits() + use.misses(),
                        "cache_size",
                        use.added() - use.evictions(),
                        "cache_count",
                        use.added()));
    }

    private static JsonObject byField(Map<String, Long> bytes, String key, List<String> patterns) {
        Map<String, JsonObject> fields = new TreeMap<>();
        bytes.forEach((field, size) -> {
            if (Wildcards.matchesAny(patterns, field)) {
                fields.put(field, JsonObject.of(key, size));
            }
        });
        long total = bytes.values().stream().mapToLong(Long::longValue).sum();
        return Figures.of(key, total, "fields", patterns.isEmpty() ? null : fields);
    }

    /** Lucene keeps a segment's structures in mapped files and reports no heap for them. */
    private JsonObject segments(int count) {
        Map<String, JsonObject> files = new TreeMap<>();
        fileSizes.forEach((extension, size) -> files.put(extension, JsonObject.of("size_in_bytes", size)));
        return Figures.of(
                "count",
                count,
                "memory_in_bytes",
                0,
                "index_writer_memory_in_bytes",
                shard.writes().writerBytes(),
                "version_map_memory_in_bytes",
                shard.writes().versionMapBytes(),
                "file_sizes",
                files);
    }

    private JsonObject translog() {
        return Figures.of(
                "operations", shard.log().uncommittedWrites(),
                "size_in_bytes", logBytes,
                "uncommitted_operations", shard.log().uncommittedWrites(),
                "uncommitted_size_in_bytes", logBytes,
                "earliest_last_modified_age", logAgeMillis);
    }
}
