package dev.larch.server.api.cat;

import dev.larch.node.monitoring.figures.ShardFigures;
import dev.larch.node.monitoring.indices.CopyFigures;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns that show the statistics of shards, which the tables of indices, shards and nodes share. */
final class FigureColumns {
    /**
     * One column.
     *
     * @param place where {@code _stats} has the figure, which the help tells
     * @param names separated by spaces
     */
    record Figure<T>(String place, String names, Function<T, @Nullable Object> cell) {
        String name() {
            return names.split(" ", -1)[0];
        }

        String description() {
            return place + " of the statistics";
        }
    }

    private FigureColumns() {}

    /** The columns that are sums over copies. */
    static List<Figure<ShardFigures>> summable() {
        return Stream.of(
                        caches(),
                        cacheUse(),
                        flushesAndGets(),
                        writes(),
                        searches(),
                        segments(),
                        warmers(),
                        suggestions())
                .flatMap(List::stream)
                .toList();
    }

    /** The columns of a single copy. */
    static List<Figure<CopyFigures>> ofCopy() {
        List<Figure<CopyFigures>> columns = new ArrayList<>();
        Stream.of(caches(), flushesAndGets(), writes(), searches(), segments())
                .flatMap(List::stream)
                .map(FigureColumns::ofCopy)
                .forEach(columns::add);
        columns.addAll(sequenceNumbers());
        warmers().stream().map(FigureColumns::ofCopy).forEach(columns::add);
        return columns;
    }

    private static Figure<CopyFigures> ofCopy(Figure<ShardFigures> column) {
        return new Figure<>(column.place, column.names, copy -> column.cell.apply(copy.figures()));
    }

    private static List<Figure<ShardFigures>> caches() {
        return List.of(
                size(
                        "completion.size_in_bytes",
                        "completion.size cs completionSize",
                        shard -> shard.completion().bytes()),
                size(
                        "fielddata.memory_size_in_bytes",
                        "fielddata.memory_size fm fielddataMemory",
                        shard -> shard.fielddata().bytes()),
                count("fielddata.evictions", "fielddata.evictions fe fielddataEvictions", _ -> 0),
                size(
                        "query_cache.memory_size_in_bytes",
                        "query_cache.memory_size qcm queryCacheMemory",
                        shard -> shard.queryCache().bytes()),
                count(
                        "query_cache.evictions",
                        "query_cache.evictions qce queryCacheEvictions",
                        shard -> shard.queryCache().evictions()));
    }

    private static List<Figure<ShardFigures>> cacheUse() {
        return List.of(
                count(
                        "query_cache.hit_count",
                        "query_cache.hit_count qchc queryCacheHitCount",
                        shard -> shard.queryCache().hits()),
                count(
                        "query_cache.miss_count",
                        "query_cache.miss_count qcmc queryCacheMissCount",
                        shard -> shard.queryCache().misses()),
                size(
                        "request_cache.memory_size_in_bytes",
                        "request_cache.memory_size rcm requestCacheMemory",
                        shard -> shard.requestCache().bytes()),
                count(
                        "request_cache.evictions",
                        "request_cache.evictions rce requestCacheEvictions",
                        shard -> shard.requestCache().evictions()),
                count(
                        "request_cache.hit_count",
                        "request_cache.hit_count rchc requestCacheHitCount",
                        shard -> shard.requestCache().hits()),
                count(
                        "request_cache.miss_count",
                        "request_cache.miss_count rcmc requestCacheMissCount",
                        shard -> shard.requestCache().misses()));
    }

    private static List<Figure<ShardFigures>> flushesAndGets() {
        return List.of(
                count(
                        "flush.total",
                        "flush.total ft flushTotal",
                        shard -> shard.flushes().all().count()),
                time(
                        "flush.total_time_in_millis",
                        "flush.total_time ftt flushTotalTime",
                        shard -> shard.flushes().all().millis()),
                count("get.current", "get.current gc getCurrent", _ -> 0),
                time(
                        "get.time_in_millis",
                        "get.time gti getTime",
                        shard -> shard.gets().all().millis()),
                count(
                        "get.total",
                        "get.total gto getTotal",
                        shard -> shard.gets().all().count()),
                time(
                        "get.exists_time_in_millis",
                        "get.exists_time geti getExistsTime",
                        shard -> shard.gets().found().millis()),
                count(
                        "get.exists_total",
                        "get.exists_total geto getExistsTotal",
                        shard -> shard.gets().found().count()),
                time(
                        "get.missing_time_in_millis",
                        "get.missing_time gmti getMissingTime",
                        shard -> shard.gets().missing().millis()),
                count(
                        "get.missing_total",
                        "get.missing_total gmto getMissingTotal",
                        shard -> shard.gets().missing().count()));
    }

    private static List<Figure<ShardFigures>> writes() {
        return List.of(
                count("indexing.delete_current", "indexing.delete_current idc indexingDeleteCurrent", _ -> 0),
                time(
                        "indexing.delete_time_in_millis",
                        "indexing.delete_time idti indexingDeleteTime",
                        shard -> shard.indexing().deleted().millis()),
                count(
                        "indexing.delete_total",
                        "indexing.delete_total idto indexingDeleteTotal",
                        shard -> shard.indexing().deleted().count()),
                count(
                        "indexing.index_current",
                        "indexing.index_current iic indexingIndexCurrent",
                        shard -> shard.indexing().current()),
                time(
                        "indexing.index_time_in_millis",
                        "indexing.index_time iiti indexingIndexTime",
                        shard -> shard.indexing().indexed().millis()),
                count(
                        "indexing.index_total",
                        "indexing.index_total iito indexingIndexTotal",
                        shard -> shard.indexing().indexed().count()),
                count(
                        "indexing.index_failed",
                        "indexing.index_failed iif indexingIndexFailed",
                        shard -> shard.indexing().failed()),
                count(
                        "merges.current",
                        "merges.current mc mergesCurrent",
                        shard -> shard.merges().current()),
                count(
                        "merges.current_docs",
                        "merges.current_docs mcd mergesCurrentDocs",
                        shard -> shard.merges().currentDocuments()),
                size(
                        "merges.current_size_in_bytes",
                        "merges.current_size mcs mergesCurrentSize",
                        shard -> shard.merges().currentBytes()),
                count(
                        "merges.total",
                        "merges.total mt mergesTotal",
                        shard -> shard.merges().ended().count()),
                count(
                        "merges.total_docs",
                        "merges.total_docs mtd mergesTotalDocs",
                        shard -> shard.merges().endedDocuments()),
                size(
                        "merges.total_size_in_bytes",
                        "merges.total_size mts mergesTotalSize",
                        shard -> shard.merges().endedBytes()),
                time(
                        "merges.total_time_in_millis",
                        "merges.total_time mtt mergesTotalTime",
                        shard -> shard.merges().ended().millis()),
                count(
                        "refresh.total",
                        "refresh.total rto refreshTotal",
                        shard -> shard.refreshes().all().count()),
                time(
                        "refresh.total_time_in_millis",
                        "refresh.time rti refreshTime",
                        shard -> shard.refreshes().all().millis()),
                count(
                        "refresh.external_total",
                        "refresh.external_total",
                        shard -> shard.refreshes().external().count()),
                time(
                        "refresh.external_total_time_in_millis",
                        "refresh.external_time",
                        shard -> shard.refreshes().external().millis()),
                count(
                        "refresh.listeners",
                        "refresh.listeners rli refreshListeners",
                        shard -> shard.refreshes().listeners()));
    }

    private static List<Figure<ShardFigures>> searches() {
        return List.of(
                count(
                        "search.fetch_current",
                        "search.fetch_current sfc searchFetchCurrent",
                        shard -> shard.search().counts().fetch().current()),
                time(
                        "search.fetch_time_in_millis",
                        "search.fetch_time sfti searchFetchTime",
                        shard -> shard.search().counts().fetch().millis()),
                count(
                        "search.fetch_total",
                        "search.fetch_total sfto searchFetchTotal",
                        shard -> shard.search().counts().fetch().total()),
                count(
                        "search.open_contexts",
                        "search.open_contexts so searchOpenContexts",
                        shard -> shard.search().openContexts()),
                count(
                        "search.query_current",
                        "search.query_current sqc searchQueryCurrent",
                        shard -> shard.search().counts().query().current()),
                time(
                        "search.query_time_in_millis",
                        "search.query_time sqti searchQueryTime",
                        shard -> shard.search().counts().query().millis()),
                count(
                        "search.query_total",
                        "search.query_total sqto searchQueryTotal",
                        shard -> shard.search().counts().query().total()),
                count(
                        "search.scroll_current",
                        "search.scroll_current scc searchScrollCurrent",
                        shard -> shard.search().counts().scroll().current()),
                time(
                        "search.scroll_time_in_millis",
                        "search.scroll_time scti searchScrollTime",
                        shard -> shard.search().counts().scroll().millis()),
                count(
                        "search.scroll_total",
                        "search.scroll_total scto searchScrollTotal",
                        shard -> shard.search().counts().scroll().total()));
    }

    private static List<Figure<ShardFigures>> segments() {
        return List.of(
                count(
                        "segments.count",
                        "segments.count sc segmentsCount",
                        shard -> shard.segments().count()),
                size("segments.memory_in_bytes", "segments.memory sm segmentsMemory", _ -> 0),
                size(
                        "segments.index_writer_memory_in_bytes",
                        "segments.index_writer_memory siwm segmentsIndexWriterMemory",
                        shard -> shard.segments().writerBytes()),
                size(
                        "segments.version_map_memory_in_bytes",
                        "segments.version_map_memory svmm segmentsVersionMapMemory",
                        shard -> shard.segments().versionMapBytes()),
                new Figure<>(
                        "segments.fixed_bit_set_memory_in_bytes",
                        "segments.fixed_bitset_memory sfbm fixedBitsetMemory",
                        _ -> null));
    }

    private static List<Figure<CopyFigures>> sequenceNumbers() {
        return List.of(
                new Figure<>("seq_no.max_seq_no", "seq_no.max sqm maxSeqNo", FigureColumns::maxSeqNo),
                new Figure<>(
                        "seq_no.local_checkpoint",
                        "seq_no.local_checkpoint sql localCheckpoint",
                        FigureColumns::maxSeqNo),
                new Figure<>(
                        "seq_no.global_checkpoint",
                        "seq_no.global_checkpoint sqg globalCheckpoint",
                        FigureColumns::maxSeqNo));
    }

    private static List<Figure<ShardFigures>> warmers() {
        return List.of(
                count("warmer.current", "warmer.current wc warmerCurrent", _ -> 0),
                count("warmer.total", "warmer.total wto warmerTotal", _ -> 0),
                time("warmer.total_time_in_millis", "warmer.total_time wtt warmerTotalTime", _ -> 0));
    }

    private static List<Figure<ShardFigures>> suggestions() {
        return List.of(
                count(
                        "search.suggest_current",
                        "suggest.current suc suggestCurrent",
                        shard -> shard.search().counts().suggest().current()),
                time(
                        "search.suggest_time_in_millis",
                        "suggest.time suti suggestTime",
                        shard -> shard.search().counts().suggest().millis()),
                count(
                        "search.suggest_total",
                        "suggest.total suto suggestTotal",
                        shard -> shard.search().counts().suggest().total()));
    }

    /** A copy applies only entries that a majority has, so this is each of its checkpoints too. */
    private static @Nullable Long maxSeqNo(CopyFigures copy) {
        return copy.details() == null ? null : copy.details().maxSeqNo();
    }

    private static Figure<ShardFigures> count(String place, String names, ToLongFunction<ShardFigures> count) {
        return new Figure<>(place, names, count::applyAsLong);
    }

    private static Figure<ShardFigures> size(String place, String names, ToLongFunction<ShardFigures> bytes) {
        return new Figure<>(place, names, shard -> Cells.bytes(bytes.applyAsLong(shard)));
    }

    private static Figure<ShardFigures> time(String place, String names, ToLongFunction<ShardFigures> millis) {
        return new Figure<>(place, names, shard -> Duration.ofMillis(millis.applyAsLong(shard)));
    }
}
