package dev.larch.node.jobs.run;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.Preference;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.RandomIds;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.LarchException;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.jobs.feed.Backoff;
import dev.larch.node.jobs.progress.Counter;
import dev.larch.node.jobs.progress.JobCheckpoint;
import dev.larch.node.jobs.progress.SliceCounts;
import dev.larch.node.jobs.progress.SliceProgress;
import dev.larch.node.jobs.progress.SourceShard;
import dev.larch.node.jobs.spec.JobSpec;
import dev.larch.node.jobs.walk.Walks;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.search.Searches;
import dev.larch.node.search.ShardFailure;
import dev.larch.search.query.QuerySpec;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Opens a job's walks: for the first time, which takes its marks, or again from a checkpoint. */
public final class JobOpening {
    private static final int MAX_AUTOMATIC_SLICES = 20;

    private final ClusterService service;
    private final ShardCalls shardCalls;
    private final NodeCalls nodeCalls;
    private final SourceQueries queries;
    private final Clock clock;
    private final Scheduler scheduler;
    private final RandomGenerator random;

    public JobOpening(
            ClusterService service,
            ShardCalls shardCalls,
            NodeCalls nodeCalls,
            SourceQueries queries,
            Clock clock,
            Scheduler scheduler,
            RandomGenerator random) {
        this.service = service;
        this.shardCalls = shardCalls;
        this.nodeCalls = nodeCalls;
        this.queries = queries;
        this.clock = clock;
        this.scheduler = scheduler;
        this.random = random;
    }

    /** A name under which the shards will know the walks of one run. */
    String newWalk() {
        return RandomIds.next(random);
    }

    JobCheckpoint begin(JobSpec spec, String walk) {
        long now = clock.millis();
        List<ResolvedIndex> indices = queries.indicesOf(spec.source());
        List<SourceShard> unmarked = new ArrayList<>();
        for (ResolvedIndex index : indices) {
            for (ShardId shard : Searches.shardsOf(
                    index, spec.source().routing(), spec.source().preference())) {
                unmarked.add(new SourceShard(shard, index.filters(), Long.MAX_VALUE));
            }
        }
        JobCheckpoint blank = JobCheckpoint.blank(now, unmarked, sliceCount(spec, indices));
        List<Walks.Opened> opened = open(spec, walk, blank, false);
        List<SourceShard> shards = IntStream.range(0, unmarked.size())
                .mapToObj(
                        index -> unmarked.get(index).withMark(opened.get(index).highest()))
                .toList();
        SliceCounts counts = countsOf(blank, opened);
        List<SliceProgress> slices = spec.isLimited() ? counts.sharing(spec.maxDocs()) : counts.unchanged();
        return new JobCheckpoint(now, shards, slices, Map.of());
    }

    /**
     * Opens the walks where a checkpoint left them.
     *
     * @param unrecorded how many documents each slice may have written after the checkpoint
     */
    JobCheckpoint resume(JobSpec spec, String walk, JobCheckpoint saved, long unrecorded) {
        // A checkpoint of 0.1.0 has every shard, whatever the preference.
        Preference preference = Preference.parse(spec.source().preference());
        JobCheckpoint checkpoint =
                saved.keeping(shard -> preference.includes(shard.id().number()));
        checkpoint.shards().forEach(shard -> queries.requireReadable(shard.id()));
        SliceCounts counts = countsOf(checkpoint, open(spec, walk, checkpoint, true));
        List<SliceProgress> slices = switch (spec.kind()) {
            case REINDEX -> counts.unchanged();
            case UPDATE_BY_QUERY -> counts.crediting(Counter.UPDATED, unrecorded);
            case DELETE_BY_QUERY -> counts.crediting(Counter.DELETED, unrecorded);
        };
        JobCheckpoint resumed = checkpoint.with(slices, checkpoint.destinations());
        assert resumed.follows(checkpoint) : "a resumed job goes back";
        return resumed;
    }

    void close(String walk) {
        RequestScope.ofNode().run(() -> nodeCalls.onEach(service.state().nodes().keySet(), new Walks.CloseWalk(walk)));
    }

    private static SliceCounts countsOf(JobCheckpoint checkpoint, List<Walks.Opened> opened) {
        return new SliceCounts(
                checkpoint, opened.stream().map(Walks.Opened::counts).toList());
    }

    private static int sliceCount(JobSpec spec, List<ResolvedIndex> indices) {
        if (spec.source().isScrolled()) {
            return 1;
        }
        if (spec.slices() != JobSpec.AUTOMATIC) {
            return spec.slices();
        }
        int fewestShards =
                indices.stream().mapToInt(index -> index.shards().size()).min().orElse(1);
        return Math.min(fewestShards, MAX_AUTOMATIC_SLICES);
    }

    private List<Walks.Opened> open(JobSpec spec, String walk, JobCheckpoint checkpoint, boolean again) {
        // A resumed reindex raises its marks: a document that changed meanwhile has moved above them, and would be
        // missed.
        boolean keepMarks = spec.kind().writesInPlace() || spec.source().terminateAfter() > 0;
        Map<String, QuerySpec> byIndex = new HashMap<>();
        List<Walks.Opened> opened = new ArrayList<>();
        List<ShardFailure> failures = new ArrayList<>();
        for (int index = 0; index < checkpoint.shards().size(); index++) {
            SourceShard shard = checkpoint.shards().get(index);
            int shardIndex = index;
            Walks.OpenWalk call = new Walks.OpenWalk(
                    walk,
                    byIndex.computeIfAbsent(shard.id().indexName(), _ -> queries.queryFor(spec.source(), shard)),
                    checkpoint.queryMillis(),
                    again,
                    checkpoint.slices().stream()
                            .mapToLong(slice -> slice.places().get(shardIndex).position())
                            .toArray(),
                    keepMarks ? shard.mark() : Long.MAX_VALUE,
                    again ? 0 : spec.source().terminateAfter(),
                    spec.source().keepAlive());
            try {
                opened.add(new Backoff(scheduler).call(() -> shardCalls.onPrimary(shard.id(), call, spec.timeout())));
            } catch (LarchException failure) {
                RequestScope.current().cancellation().throwIfCancelled();
                failures.add(new ShardFailure(shard.id(), primaryNodeOf(shard.id()), failure));
                if (failure.status() >= 500) {
                    break;
                }
            }
        }
        if (!failures.isEmpty()) {
            throw ShardFailure.summarize(
                    failures, "query", failures.size() < checkpoint.shards().size());
        }
        return opened;
    }

    private @Nullable String primaryNodeOf(ShardId shard) {
        ShardRouting routing = service.state().shard(shard.indexName(), shard.indexUuid(), shard.number());
        return routing == null ? null : routing.primary().node();
    }
}
