package dev.larch.node.monitoring.indices;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.CopyAnswer;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.common.concurrent.Pool;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.stats.SegmentSummary;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.monitoring.figures.StatsScope;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.upkeep.ShardTally;
import java.util.List;

/** Statistics, segments and caches of every copy of some indices. */
public final class IndexStatistics {
    private final ClusterService service;
    private final ShardCalls calls;
    private final Names names;

    public IndexStatistics(ClusterService service, ShardCalls calls, Names names, ShardProbe probe) {
        this.service = service;
        this.calls = calls;
        this.names = names;
        calls.register(
                Measure.class,
                Pool.MANAGEMENT,
                (call, copy) ->
                        new CopyFigures(probe.figures(copy, call.scope), call.detailed ? probe.details(copy) : null));
        calls.register(
                ListSegments.class, Pool.MANAGEMENT, (_, copy) -> copy.shard().segments());
        calls.register(CacheClearing.class, Pool.MANAGEMENT, (call, copy) -> {
            probe.clearCaches(copy, call);
            return true;
        });
    }

    public CopyReports<CopyFigures> measure(IndexSelection selection, StatsScope scope, boolean detailed) {
        return ask(selection, IndexAccess.MONITOR, new Measure(scope, detailed));
    }

    public CopyReports<List<SegmentSummary>> segments(IndexSelection selection) {
        return ask(selection, IndexAccess.MONITOR, new ListSegments());
    }

    public ShardTally clearCaches(IndexSelection selection, CacheClearing caches) {
        return ask(selection, IndexAccess.UPKEEP, caches).tally();
    }

    private <R> CopyReports<R> ask(IndexSelection selection, IndexAccess access, Call<R> call) {
        List<ResolvedIndex> resolved = names.resolve(selection, access);
        List<ShardId> shards =
                resolved.stream().flatMap(index -> index.shards().stream()).toList();
        List<CopyAnswer<R>> answers = calls.onEveryCopy(shards, call);
        return CopyReports.of(
                service.state(), resolved.stream().map(ResolvedIndex::metadata).toList(), answers);
    }

    private record Measure(StatsScope scope, boolean detailed) implements Call<CopyFigures> {
        @Override
        public String action() {
            return "indices:monitor/stats[n]";
        }
    }

    private record ListSegments() implements Call<List<SegmentSummary>> {}
}
