package dev.larch.server.api.cat;

import java.util.List;
import java.util.stream.Stream;

/** The columns that show the statistics of shards, which the tables of indices, shards and nodes share. */
final class FigureColumns {
    /** Each line has a path into the statistics, then the names of its column. */
    private static final String COLUMNS = """
            completion.size_in_bytes completion.size cs completionSize
            fielddata.memory_size_in_bytes fielddata.memory_size fm fielddataMemory
            fielddata.evictions fielddata.evictions fe fielddataEvictions
            query_cache.memory_size_in_bytes query_cache.memory_size qcm queryCacheMemory
            query_cache.evictions query_cache.evictions qce queryCacheEvictions
            query_cache.hit_count query_cache.hit_count qchc queryCacheHitCount
            query_cache.miss_count query_cache.miss_count qcmc queryCacheMissCount
            request_cache.memory_size_in_bytes request_cache.memory_size rcm requestCacheMemory
            request_cache.evictions request_cache.evictions rce requestCacheEvictions
            request_cache.hit_count request_cache.hit_count rchc requestCacheHitCount
            request_cache.miss_count request_cache.miss_count rcmc requestCacheMissCount
            flush.total flush.total ft flushTotal
            flush.total_time_in_millis flush.total_time ftt flushTotalTime
            get.current get.current gc getCurrent
            get.time_in_millis get.time gti getTime
            get.total get.total gto getTotal
            get.exists_time_in_millis get.exists_time geti getExistsTime
            get.exists_total get.exists_total geto getExistsTotal
            get.missing_time_in_millis get.missing_time gmti getMissingTime
            get.missing_total get.missing_total gmto getMissingTotal
            indexing.delete_current indexing.delete_current idc indexingDeleteCurrent
            indexing.delete_time_in_millis indexing.delete_time idti indexingDeleteTime
            indexing.delete_total indexing.delete_total idto indexingDeleteTotal
            indexing.index_current indexing.index_current iic indexingIndexCurrent
            indexing.index_time_in_millis indexing.index_time iiti indexingIndexTime
            indexing.index_total indexing.index_total iito indexingIndexTotal
            indexing.index_failed indexing.index_failed iif indexingIndexFailed
            merges.current merges.current mc mergesCurrent
            merges.current_docs merges.current_docs mcd mergesCurrentDocs
            merges.current_size_in_bytes merges.current_size mcs mergesCurrentSize
            merges.total merges.total mt mergesTotal
            merges.total_docs merges.total_docs mtd mergesTotalDocs
            merges.total_size_in_bytes merges.total_size mts mergesTotalSize
            merges.total_time_in_millis merges.total_time mtt mergesTotalTime
            refresh.total refresh.total rto refreshTotal
            refresh.total_time_in_millis refresh.time rti refreshTime
            refresh.external_total refresh.external_total
            refresh.external_total_time_in_millis refresh.external_time
            refresh.listeners refresh.listeners rli refreshListeners
            search.fetch_current search.fetch_current sfc searchFetchCurrent
            search.fetch_time_in_millis search.fetch_time sfti searchFetchTime
            search.fetch_total search.fetch_total sfto searchFetchTotal
            search.open_contexts search.open_contexts so searchOpenContexts
            search.query_current search.query_current sqc searchQueryCurrent
            search.query_time_in_millis search.query_time sqti searchQueryTime
            search.query_total search.query_total sqto searchQueryTotal
            search.scroll_current search.scroll_current scc searchScrollCurrent
            search.scroll_time_in_millis search.scroll_time scti searchScrollTime
            search.scroll_total search.scroll_total scto searchScrollTotal
            segments.count segments.count sc segmentsCount
            segments.memory_in_bytes segments.memory sm segmentsMemory
            segments.index_writer_memory_in_bytes segments.index_writer_memory siwm segmentsIndexWriterMemory
            segments.version_map_memory_in_bytes segments.version_map_memory svmm segmentsVersionMapMemory
            segments.fixed_bit_set_memory_in_bytes segments.fixed_bitset_memory sfbm fixedBitsetMemory
            seq_no.max_seq_no seq_no.max sqm maxSeqNo
            seq_no.local_checkpoint seq_no.local_checkpoint sql localCheckpoint
            seq_no.global_checkpoint seq_no.global_checkpoint sqg globalCheckpoint
            warmer.current warmer.current wc warmerCurrent
            warmer.total warmer.total wto warmerTotal
            warmer.total_time_in_millis warmer.total_time wtt warmerTotalTime
            search.suggest_current suggest.current suc suggestCurrent
            search.suggest_time_in_millis suggest.time suti suggestTime
            search.suggest_total suggest.total suto suggestTotal
            """;

    /** One column: where its figure is, and its names separated by spaces. */
    record Figure(String path, String names) {
        String name() {
            return names.split(" ", -1)[0];
        }

        String description() {
            return path + " of the statistics";
        }
    }

    private FigureColumns() {}

    /** The columns that are sums over copies. */
    static List<Figure> summable() {
        return all().filter(figure -> !figure.path.startsWith("seq_no.")).toList();
    }

    /** The columns of a single copy. */
    static List<Figure> ofCopy() {
        return all().filter(
                        figure -> Stream.of("request_cache.", "query_cache.hit", "query_cache.miss", "search.suggest")
                                .noneMatch(figure.path::startsWith))
                .toList();
    }

    private static Stream<Figure> all() {
        return COLUMNS.lines().map(line -> line.split(" ", 2)).map(parts -> new Figure(parts[0], parts[1]));
    }
}
