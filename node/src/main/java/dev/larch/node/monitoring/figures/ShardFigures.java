package dev.larch.node.monitoring.figures;

import java.util.Map;
import java.util.stream.Stream;

/**
 * The statistics of one shard copy, or the sum of several. Only the sections that the {@link StatsScope} names are sure
 * to have been measured.
 *
 * @param indexingByType the writes of the types that were asked for, in indices that have only one
 */
public record ShardFigures(
        DocumentFigures documents,
        StoreFigures store,
        IndexingFigures indexing,
        Map<String, IndexingFigures> indexingByType,
        GetFigures gets,
        SearchFigures search,
        MergeFigures merges,
        RefreshFigures refreshes,
        FlushFigures flushes,
        CacheFigures queryCache,
        CacheFigures requestCache,
        HeapByField fielddata,
        HeapByField completion,
        SegmentFigures segments,
        LogFigures log,
        RecoveryFigures recovery) {
    public static final ShardFigures ZERO = new ShardFigures(
            DocumentFigures.ZERO,
            StoreFigures.ZERO,
            IndexingFigures.ZERO,
            Map.of(),
            GetFigures.ZERO,
            SearchFigures.ZERO,
            MergeFigures.ZERO,
            RefreshFigures.ZERO,
            FlushFigures.ZERO,
            CacheFigures.ZERO,
            CacheFigures.ZERO,
            HeapByField.ZERO,
            HeapByField.ZERO,
            SegmentFigures.ZERO,
            LogFigures.ZERO,
            RecoveryFigures.ZERO);

    public ShardFigures plus(ShardFigures other) {
        return new ShardFigures(
                documents.plus(other.documents),
                store.plus(other.store),
                indexing.plus(other.indexing),
                Sums.byKey(indexingByType, other.indexingByType, IndexingFigures::plus),
                gets.plus(other.gets),
                search.plus(other.search),
                merges.plus(other.merges),
                refreshes.plus(other.refreshes),
                flushes.plus(other.flushes),
                queryCache.plus(other.queryCache),
                requestCache.plus(other.requestCache),
                fielddata.plus(other.fielddata),
                completion.plus(other.completion),
                segments.plus(other.segments),
                log.plus(other.log),
                recovery.plus(other.recovery));
    }

    public static ShardFigures sum(Stream<ShardFigures> parts) {
        return parts.reduce(ZERO, ShardFigures::plus);
    }
}
