package dev.larch.server.api.monitoring.replies;

import dev.larch.common.text.Scalars;
import dev.larch.node.monitoring.figures.CacheFigures;
import dev.larch.node.monitoring.figures.DocumentFigures;
import dev.larch.node.monitoring.figures.FlushFigures;
import dev.larch.node.monitoring.figures.GetFigures;
import dev.larch.node.monitoring.figures.HeapByField;
import dev.larch.node.monitoring.figures.IndexMetric;
import dev.larch.node.monitoring.figures.IndexingFigures;
import dev.larch.node.monitoring.figures.LogFigures;
import dev.larch.node.monitoring.figures.MergeFigures;
import dev.larch.node.monitoring.figures.RecoveryFigures;
import dev.larch.node.monitoring.figures.RefreshFigures;
import dev.larch.node.monitoring.figures.SearchFigures;
import dev.larch.node.monitoring.figures.SegmentFigures;
import dev.larch.node.monitoring.figures.ShardFigures;
import dev.larch.node.monitoring.figures.StatsScope;
import dev.larch.node.monitoring.indices.CopyPlace;
import dev.larch.node.search.shards.SearchCounts;
import java.util.List;

/** Writes the sections of shards' statistics that a request asks for. What Larch does not count is zero. */
record ShardSections(StatsWriter out, StatsScope scope) {
    void write(ShardFigures figures) {
        write(figures, figures.documents());
    }

    /** With the documents of other copies than the rest. */
    void write(ShardFigures figures, DocumentFigures documents) {
        for (IndexMetric metric : IndexMetric.values()) {
            if (scope.metrics().contains(metric)) {
                out.begin(metric == IndexMetric.MERGE ? "merges" : Scalars.nameOf(metric));
                section(metric, figures, documents);
                out.end();
            }
        }
    }

    /** One copy: where it is, and its sections. */
    void write(CopyPlace place, ShardFigures figures) {
        routing(out, place);
        write(figures);
    }

    static void routing(StatsWriter out, CopyPlace place) {
        out.begin("routing")
                .put("state", place.state().name())
                .put("primary", place.primary())
                .put("node", place.nodeId())
                .put("relocating_node", place.relocatingNode())
                .end();
    }

    private void section(IndexMetric metric, ShardFigures figures, DocumentFigures documents) {
        switch (metric) {
            case DOCS -> out.count("count", documents.count()).count("deleted", documents.deleted());
            case STORE ->
                out.bytes("size", figures.store().bytes())
                        .bytes("reserved", figures.store().reservedBytes());
            case INDEXING -> {
                indexing(figures.indexing());
                if (!figures.indexingByType().isEmpty()) {
                    out.byName("types", figures.indexingByType(), this::indexing);
                }
            }
            case GET -> gets(figures.gets());
            case SEARCH -> search(figures.search());
            case MERGE -> merges(figures.merges());
            case REFRESH -> refreshes(figures.refreshes());
            case FLUSH -> flushes(figures.flushes());
            case WARMER -> out.count("current", 0).count("total", 0).millis("total_time", 0);
            case QUERY_CACHE -> queryCache(figures.queryCache());
            case FIELDDATA ->
                heap(figures.fielddata(), "memory_size", scope.fielddataFields())
                        .count("evictions", 0);
            case COMPLETION -> heap(figures.completion(), "size", scope.completionFields());
            case SEGMENTS -> segments(figures.segments());
            case TRANSLOG -> translog(figures.log());
            case REQUEST_CACHE -> cache(figures.requestCache());
            case RECOVERY -> recovery(figures.recovery());
        }
    }

    private void indexing(IndexingFigures writes) {
        out.count("index_total", writes.indexed().count())
                .millis("index_time", writes.indexed().millis())
                .count("index_current", writes.current())
                .count("index_failed", writes.failed())
                .count("delete_total", writes.deleted().count())
                .millis("delete_time", writes.deleted().millis())
                .count("delete_current", 0)
                .count("noop_update_total", writes.noopUpdates())
                .put("is_throttled", false)
                .millis("throttle_time", 0);
    }

    private void gets(GetFigures gets) {
        out.count("total", gets.all().count())
                .millis("time", gets.all().millis())
                .count("exists_total", gets.found().count())
                .millis("exists_time", gets.found().millis())
                .count("missing_total", gets.missing().count())
                .millis("missing_time", gets.missing().millis())
                .count("current", 0);
    }

    private void search(SearchFigures search) {
        out.count("open_contexts", search.openContexts());
        phases(search.counts());
        if (!search.groups().isEmpty()) {
            out.byName("groups", search.groups(), this::phases);
        }
    }

    private void phases(SearchCounts counts) {
        phase("query", counts.query());
        phase("fetch", counts.fetch());
        phase("scroll", counts.scroll());
        phase("suggest", counts.suggest());
    }

    private void phase(String name, SearchCounts.Phase phase) {
        out.count(name + "_total", phase.total())
                .millis(name + "_time", phase.millis())
                .count(name + "_current", phase.current());
    }

    private void merges(MergeFigures merges) {
        out.count("current", merges.current())
                .count("current_docs", merges.currentDocuments())
                .bytes("current_size", merges.currentBytes())
                .count("total", merges.ended().count())
                .millis("total_time", merges.ended().millis())
                .count("total_docs", merges.endedDocuments())
                .bytes("total_size", merges.endedBytes());
    }

    private void refreshes(RefreshFigures refreshes) {
        out.count("total", refreshes.all().count())
                .millis("total_time", refreshes.all().millis())
                .count("external_total", refreshes.external().count())
                .millis("external_total_time", refreshes.external().millis())
                .count("listeners", refreshes.listeners());
    }

    private void flushes(FlushFigures flushes) {
        out.count("total", flushes.all().count())
                .count("periodic", flushes.periodic())
                .millis("total_time", flushes.all().millis());
    }

    private void cache(CacheFigures cache) {
        out.bytes("memory_size", cache.bytes())
                .count("evictions", cache.evictions())
                .count("hit_count", cache.hits())
                .count("miss_count", cache.misses());
    }

    private void queryCache(CacheFigures cache) {
        cache(cache);
        out.count("total_count", cache.hits() + cache.misses())
                .count("cache_size", cache.entries())
                .count("cache_count", cache.added());
    }

    private StatsWriter heap(HeapByField heap, String name, List<String> patterns) {
        out.bytes(name, heap.bytes());
        return patterns.isEmpty() ? out : out.byName("fields", heap.fields(), bytes -> out.bytes(name, bytes));
    }

    /** Lucene keeps a segment's structures in mapped files and reports no heap for them. */
    private void segments(SegmentFigures segments) {
        out.count("count", segments.count())
                .bytes("memory", 0)
                .bytes("index_writer_memory", segments.writerBytes())
                .bytes("version_map_memory", segments.versionMapBytes())
                .byName("file_sizes", segments.fileBytes(), bytes -> out.bytes("size", bytes));
    }

    private void translog(LogFigures log) {
        out.count("operations", log.operations())
                .bytes("size", log.bytes())
                .count("uncommitted_operations", log.operations())
                .bytes("uncommitted_size", log.bytes())
                .count("earliest_last_modified_age", log.oldestFileAgeMillis());
    }

    private void recovery(RecoveryFigures recovery) {
        out.count("current_as_source", 0)
                .count("current_as_target", recovery.currentAsTarget())
                .millis("throttle_time", recovery.throttledMillis());
    }
}
