package dev.larch.node.monitoring;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.shards.CopyAnswer;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.CopyState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.stats.SegmentSummary;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.core.NodeCore;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.upkeep.ShardTally;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Statistics, segments and caches of every copy of some indices. */
public final class IndexStatistics {
    private final NodeCore core;
    private final Indices indices;
    private final ShardCalls calls;

    /** How far a reply breaks the sums down. */
    public enum Level {
        CLUSTER,
        INDICES,
        SHARDS
    }

    /** What the copies of some indices answered. */
    public record Answers<R>(List<IndexMetadata> indices, List<CopyAnswer<R>> copies) {
        public JsonObject tally() {
            return ShardTally.of(indices, copies).counts();
        }

        /** The copies that answered, by index name and in the order of their shards. */
        public Map<String, List<CopyAnswer<R>>> byIndex() {
            return copies.stream()
                    .filter(copy -> copy.value() != null)
                    .sorted(Comparator.comparingInt(copy -> copy.shard().number()))
                    .collect(
                            Collectors.groupingBy(copy -> copy.shard().indexName(), TreeMap::new, Collectors.toList()));
        }
    }

    /** The statistics of one copy, and what else is said of it at the level of shards. */
    public record CopyFigures(JsonObject figures, JsonObject details) {
        public JsonObject merged() {
            return figures.deepMerge(details);
        }
    }

    IndexStatistics(NodeCore core, Indices indices, ShardProbe probe) {
        this.core = core;
        this.indices = indices;
        this.calls = core.cluster().shardCalls();
        calls.register(
                Measure.class,
                Pool.MANAGEMENT,
                (call, copy) -> new CopyFigures(
                        probe.figures(copy, call.scope), call.detailed ? probe.details(copy) : JsonObject.EMPTY));
        calls.register(
                ListSegments.class, Pool.MANAGEMENT, (_, copy) -> copy.shard().segments());
        calls.register(CacheClearing.class, Pool.MANAGEMENT, (call, copy) -> {
            probe.clearCaches(copy, call);
            return true;
        });
    }

    private <R> Answers<R> ask(IndexSelection selection, IndexAccess access, Call<R> call) {
        List<ResolvedIndex> resolved = indices.resolve(selection, access);
        List<ShardId> shards =
                resolved.stream().flatMap(index -> index.shards().stream()).toList();
        return new Answers<>(resolved.stream().map(ResolvedIndex::metadata).toList(), calls.onEveryCopy(shards, call));
    }

    public Answers<CopyFigures> measure(IndexSelection selection, StatsScope scope, boolean detailed) {
        return ask(selection, IndexAccess.MONITOR, new Measure(scope, detailed));
    }

    public Answers<List<SegmentSummary>> segments(IndexSelection selection) {
        return ask(selection, IndexAccess.MONITOR, new ListSegments());
    }

    public JsonObject clearCaches(IndexSelection selection, CacheClearing caches) {
        return JsonObject.of(
                "_shards", ask(selection, IndexAccess.UPKEEP, caches).tally());
    }

    /** The reply of {@code _stats}. */
    public JsonObject stats(IndexSelection selection, StatsScope scope, Level level) {
        Answers<CopyFigures> answers = measure(selection, scope, level == Level.SHARDS);
        JsonObject.Builder byIndex = JsonObject.builder();
        answers.byIndex().forEach((name, copies) -> {
            JsonObject index =
                    JsonObject.of("uuid", copies.getFirst().shard().indexUuid()).deepMerge(sums(copies));
            byIndex.put(
                    name, level == Level.SHARDS ? index.with("shards", byShard(copies, CopyFigures::merged)) : index);
        });
        return Figures.of(
                "_shards",
                answers.tally(),
                "_all",
                sums(answers.copies),
                "indices",
                level == Level.CLUSTER ? null : byIndex.build());
    }

    /** The sums over the primaries and over all copies. */
    public static JsonObject sums(List<CopyAnswer<CopyFigures>> copies) {
        return Figures.of("primaries", sum(copies.stream().filter(CopyAnswer::primary)), "total", sum(copies.stream()));
    }

    private static JsonObject sum(Stream<CopyAnswer<CopyFigures>> copies) {
        return Figures.sum(
                copies.map(CopyAnswer::value).filter(Objects::nonNull).map(CopyFigures::figures));
    }

    /** The reply of {@code _segments}. */
    public JsonObject segmentReport(IndexSelection selection) {
        Answers<List<SegmentSummary>> answers = segments(selection);
        JsonObject.Builder byIndex = JsonObject.builder();
        answers.byIndex()
                .forEach((name, copies) ->
                        byIndex.put(name, JsonObject.of("shards", byShard(copies, IndexStatistics::describeSegments))));
        return Figures.of("_shards", answers.tally(), "indices", byIndex.build());
    }

    private static JsonObject describeSegments(List<SegmentSummary> segments) {
        JsonObject.Builder byName = JsonObject.builder();
        for (SegmentSummary segment : segments) {
            byName.put(
                    segment.name(),
                    Figures.of(
                            "generation", segment.generation(),
                            "num_docs", segment.documents(),
                            "deleted_docs", segment.deletedDocuments(),
                            "size_in_bytes", segment.bytes(),
                            "memory_in_bytes", 0,
                            "committed", segment.committed(),
                            "search", segment.searchable(),
                            "version", segment.luceneVersion(),
                            "compound", segment.compound(),
                            "attributes", segment.attributes()));
        }
        return Figures.of(
                "num_committed_segments",
                        segments.stream().filter(SegmentSummary::committed).count(),
                "num_search_segments",
                        segments.stream().filter(SegmentSummary::searchable).count(),
                "segments", byName.build());
    }

    private <R> Map<String, List<JsonObject>> byShard(List<CopyAnswer<R>> copies, Function<R, JsonObject> describe) {
        Map<String, List<JsonObject>> byShard = new LinkedHashMap<>();
        for (CopyAnswer<R> copy : copies) {
            byShard.computeIfAbsent(String.valueOf(copy.shard().number()), _ -> new ArrayList<>())
                    .add(JsonObject.of("routing", routing(core.state(), copy.shard(), copy.nodeId()))
                            .deepMerge(describe.apply(Objects.requireNonNull(copy.value()))));
        }
        return byShard;
    }

    static JsonObject routing(ClusterState state, ShardId id, String nodeId) {
        ShardRouting shard = state.shard(id.indexName(), id.indexUuid(), id.number());
        CopyRouting copy = shard == null ? null : shard.copyOn(nodeId);
        return JsonObject.builder()
                .put("state", (copy == null ? CopyState.UNASSIGNED : copy.state()).name())
                .put("primary", copy != null && copy.primary())
                .put("node", nodeId)
                .put("relocating_node", copy == null ? null : copy.relocatingNode())
                .build();
    }

    private record Measure(StatsScope scope, boolean detailed) implements Call<CopyFigures> {
        @Override
        public String action() {
            return "indices:monitor/stats[n]";
        }
    }

    private record ListSegments() implements Call<List<SegmentSummary>> {}
}
