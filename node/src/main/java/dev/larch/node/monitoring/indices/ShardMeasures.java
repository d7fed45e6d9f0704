package dev.larch.node.monitoring.indices;

import dev.larch.cluster.shards.CopyRecovery;
import dev.larch.common.text.Wildcards;
import dev.larch.index.shard.stats.ShardStats;
import dev.larch.node.monitoring.figures.CacheFigures;
import dev.larch.node.monitoring.figures.DocumentFigures;
import dev.larch.node.monitoring.figures.FlushFigures;
import dev.larch.node.monitoring.figures.GetFigures;
import dev.larch.node.monitoring.figures.HeapByField;
import dev.larch.node.monitoring.figures.IndexingFigures;
import dev.larch.node.monitoring.figures.LogFigures;
import dev.larch.node.monitoring.figures.MergeFigures;
import dev.larch.node.monitoring.figures.RecoveryFigures;
import dev.larch.node.monitoring.figures.RefreshFigures;
import dev.larch.node.monitoring.figures.SearchFigures;
import dev.larch.node.monitoring.figures.SegmentFigures;
import dev.larch.node.monitoring.figures.ShardFigures;
import dev.larch.node.monitoring.figures.StatsScope;
import dev.larch.node.monitoring.figures.StoreFigures;
import dev.larch.node.monitoring.figures.Timed;
import dev.larch.node.search.shards.ShardSearchStats;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What the parts of one shard copy have counted, before it is narrowed to what a request asks for. */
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
    ShardFigures toFigures(StatsScope scope) {
        ShardStats.Writes writes = shard.writes();
        ShardStats.Refreshes refreshes = shard.refreshes();
        IndexingFigures indexing = new IndexingFigures(
                timed(writes.indexed()),
                timed(writes.deleted()),
                writes.current(),
                writes.failed(),
                writes.noopUpdates());
        return new ShardFigures(
                new DocumentFigures(shard.documents(), shard.deletedDocuments()),
                new StoreFigures(shard.storeBytes(), stillToRecover()),
                indexing,
                // Writes are counted by shard, so they can be put down to a type only where the index has one.
                types.size() == 1 ? matching(Map.of(types.getFirst(), indexing), scope.types()) : Map.of(),
                new GetFigures(timed(shard.foundGets()), timed(shard.missingGets())),
                new SearchFigures(search.openContexts(), search.counts(), matching(search.groups(), scope.groups())),
                merges(shard.merges()),
                new RefreshFigures(timed(refreshes.all()), timed(refreshes.external()), refreshes.listeners()),
                new FlushFigures(timed(shard.flushes()), shard.periodicFlushes()),
                cache(search.queryCache()),
                cache(search.requestCache()),
                byField(fielddata, scope.fielddataFields()),
                byField(completion, scope.completionFields()),
                new SegmentFigures(segmentCount, writes.writerBytes(), writes.versionMapBytes(), fileSizes),
                new LogFigures(shard.log().uncommittedWrites(), logBytes, logAgeMillis),
                new RecoveryFigures(isRecoveringFromPeer() ? 1 : 0, recovery == null ? 0 : recovery.throttledMillis()));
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

    private static Timed timed(ShardStats.Activity activity) {
        return new Timed(activity.count(), activity.millis());
    }

    private static MergeFigures merges(ShardStats.Merges merges) {
        return new MergeFigures(
                merges.current(),
                merges.currentDocuments(),
                merges.currentBytes(),
                timed(merges.total()),
                merges.totalDocuments(),
                merges.totalBytes());
    }

    private static CacheFigures cache(ShardSearchStats.CacheUse use) {
        return new CacheFigures(use.bytes(), use.hits(), use.misses(), use.added(), use.evictions());
    }

    private static HeapByField byField(Map<String, Long> bytes, List<String> patterns) {
        return new HeapByField(
                bytes.values().stream().mapToLong(Long::longValue).sum(), matching(bytes, patterns));
    }

    private static <V> Map<String, V> matching(Map<String, V> byName, List<String> patterns) {
        Map<String, V> wanted = new TreeMap<>(byName);
        wanted.keySet().removeIf(name -> !Wildcards.matchesAny(patterns, name));
        return wanted;
    }
}
