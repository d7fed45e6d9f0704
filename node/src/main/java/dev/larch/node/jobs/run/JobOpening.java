package dev.larch.node.jobs.run;

import dev.larch.cluster.shards.Preference;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Uuids;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.ShardId;
import dev.larch.node.core.NodeCore;
import dev.larch.node.indices.IndexAccess;
import dev.larch.node.indices.IndexSelection;
import dev.larch.node.indices.ResolvedIndex;
import dev.larch.node.jobs.feed.Backoff;
import dev.larch.node.jobs.progress.Counter;
import dev.larch.node.jobs.progress.JobCheckpoint;
import dev.larch.node.jobs.progress.Place;
import dev.larch.node.jobs.progress.SliceProgress;
import dev.larch.node.jobs.progress.SourceShard;
import dev.larch.node.jobs.progress.Tally;
import dev.larch.node.jobs.spec.JobKind;
import dev.larch.node.jobs.spec.JobSource;
import dev.larch.node.jobs.spec.JobSpec;
import dev.larch.node.jobs.walk.Walks;
import dev.larch.node.search.Searches;
import dev.larch.node.search.ShardFailure;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.request.ScrollSlice;
import dev.larch.search.request.SearchRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Opens a job's walks: for the first time, which takes its marks, or again from a checkpoint. */
final class JobOpening {
    private static final int MAX_AUTOMATIC_SLICES = 20;

    private final JobServices services;
    private final JobSpec spec;
    private final String walk = Uuids.random();

    JobOpening(JobServices services, JobSpec spec) {
        this.services = services;
        this.spec = spec;
    }

    /** The name under which the shards know this run's walks. */
    String walk() {
        return walk;
    }

    JobCheckpoint begin() {
        long now = services.core().clock().millis();
        List<ResolvedIndex> indices = spec.source().remote() != null
                ? List.of()
                : services.indices().resolve(spec.source().indices(), IndexAccess.READ);
        List<SourceShard> unmarked = new ArrayList<>();
        for (ResolvedIndex index : indices) {
            for (ShardId shard : Searches.shardsOf(
                    index, spec.source().routing(), spec.source().preference())) {
                unmarked.add(new SourceShard(shard, index.filters(), Long.MAX_VALUE));
            }
        }
        SliceProgress fresh =
                new SliceProgress(Tally.ZERO, Collections.nCopies(unmarked.size(), Place.START), Long.MAX_VALUE);
        JobCheckpoint blank =
                new JobCheckpoint(now, unmarked, Collections.nCopies(sliceCount(indices), fresh), Map.of());
        List<Walks.Opened> opened = open(blank, false);
        List<SourceShard> shards = IntStream.range(0, unmarked.size())
                .mapToObj(
                        index -> unmarked.get(index).withMark(opened.get(index).highest()))
                .toList();
        return new JobCheckpoint(now, shards, withQuotas(counted(blank, opened)), Map.of());
    }

    /**
     * Opens the walks where a checkpoint left them. A by-query job then finds fewer documents than the checkpoint
     * expects, since whatever was written has gone above the mark. Up to {@code unrecorded} of them in each slice are the
     * job's own work after the checkpoint; any more were changed by somebody else, and count as conflicts.
     */
    JobCheckpoint resume(JobCheckpoint saved, long unrecorded) {
        // A checkpoint of 0.1.0 has every shard, whatever the preference.
        Preference preference = Preference.parse(spec.source().preference());
        JobCheckpoint checkpoint =
                saved.keeping(shard -> preference.includes(shard.id().number()));
        for (SourceShard shard : checkpoint.shards()) {
            services.core()
                    .state()
                    .requireIndex(shard.id().indexName(), shard.id().indexUuid());
            services.indices().resolveForRead(shard.id().indexName());
        }
        List<SliceProgress> slices = counted(checkpoint, open(checkpoint, true));
        for (int index = 0; index < slices.size() && spec.kind().writesInPlace(); index++) {
            SliceProgress slice = slices.get(index);
            long missing = Math.max(0, checkpoint.slices().get(index).remaining() - slice.remaining());
            long own = Math.min(missing, unrecorded);
            slices.set(
                    index,
                    slice.with(slice.tally()
                            .plus(spec.kind() == JobKind.DELETE_BY_QUERY ? Counter.DELETED : Counter.UPDATED, own)
                            .plus(Counter.VERSION_CONFLICTS, missing - own)
                            .plus(Counter.SEEN, missing)));
        }
        slices.replaceAll(JobOpening::withTotal);
        return checkpoint.with(slices, checkpoint.destinations());
    }

    void close() {
        NodeCore core = services.core();
        RequestScope.ofNode()
                .run(() ->
                        core.cluster().nodeCalls().onEach(core.state().nodes().keySet(), new Walks.CloseWalk(walk)));
    }

    private int sliceCount(List<ResolvedIndex> indices) {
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

    private List<Walks.Opened> open(JobCheckpoint checkpoint, boolean again) {
        // A resumed reindex raises its marks: a document that changed meanwhile has moved above them, and would be
        // missed.
        boolean keepMarks = spec.kind().writesInPlace() || spec.source().terminateAfter() > 0;
        Map<String, QuerySpec> queries = new HashMap<>();
        List<Walks.Opened> opened = new ArrayList<>();
        List<ShardFailure> failures = new ArrayList<>();
        for (int index = 0; index < checkpoint.shards().size(); index++) {
            SourceShard shard = checkpoint.shards().get(index);
            int shardIndex = index;
            Walks.OpenWalk call = new Walks.OpenWalk(
                    walk,
                    queries.computeIfAbsent(shard.id().indexName(), _ -> queryFor(shard)),
                    checkpoint.queryMillis(),
                    again,
                    checkpoint.slices().stream()
                            .mapToLong(slice -> slice.places().get(shardIndex).position())
                            .toArray(),
                    keepMarks ? shard.mark() : Long.MAX_VALUE,
                    again ? 0 : spec.source().terminateAfter(),
                    spec.source().keepAlive());
            try {
                opened.add(new Backoff()
                        .call(() ->
                                services.core().cluster().shardCalls().onPrimary(shard.id(), call, spec.timeout())));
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
        ShardRouting routing = services.core().state().shard(shard.indexName(), shard.indexUuid(), shard.number());
        return routing == null ? null : routing.primary().node();
    }

    private QuerySpec queryFor(SourceShard shard) {
        JobSource source = spec.source();
        List<JsonObject> filters = new ArrayList<>(List.of(source.query()));
        if (!shard.filters().isEmpty()) {
            filters.add(JsonObject.of("bool", JsonObject.of("should", shard.filters())));
        }
        IndexMetadata index = services.core()
                .state()
                .requireIndex(shard.id().indexName(), shard.id().indexUuid());
        if (source.leavesOutTypesOf(services.indices().schemaOf(index).mapping())) {
            filters.add(JsonObject.of("terms", JsonObject.of(MetaFields.TYPE, source.types())));
        }
        Json query = JsonObject.of("bool", JsonObject.of("filter", filters));
        QuerySpec parsed =
                services.searches().parseQuery(IndexSelection.of(shard.id().indexName()), query);
        ScrollSlice slice = SearchRequest.parse(JsonObject.builder()
                        .putIfPresent("slice", source.slice())
                        .build())
                .slice();
        return slice == null ? parsed : new ManualSlice(parsed, slice);
    }

    private static List<SliceProgress> counted(JobCheckpoint checkpoint, List<Walks.Opened> opened) {
        List<SliceProgress> slices = new ArrayList<>();
        for (SliceProgress slice : checkpoint.slices()) {
            List<Place> places = new ArrayList<>();
            for (int shard = 0; shard < opened.size(); shard++) {
                places.add(new Place(
                        slice.places().get(shard).position(), opened.get(shard).counts()[slices.size()]));
            }
            slices.add(new SliceProgress(slice.tally(), places, slice.quota()));
        }
        return slices;
    }

    /** Shares {@code max_docs} out evenly; what a small slice cannot use goes to the larger ones. */
    private List<SliceProgress> withQuotas(List<SliceProgress> slices) {
        List<Integer> smallestFirst = IntStream.range(0, slices.size())
                .boxed()
                .sorted(Comparator.comparingLong(index -> slices.get(index).remaining()))
                .toList();
        long left = spec.maxDocs();
        for (int rank = 0; rank < slices.size() && spec.isLimited(); rank++) {
            SliceProgress slice = slices.get(smallestFirst.get(rank));
            int others = slices.size() - rank - 1;
            long quota = others == 0 ? left : Math.min(slice.remaining(), left / (others + 1));
            slices.set(smallestFirst.get(rank), new SliceProgress(slice.tally(), slice.places(), quota));
            left -= quota;
        }
        slices.replaceAll(JobOpening::withTotal);
        return slices;
    }

    private static SliceProgress withTotal(SliceProgress slice) {
        long total = Math.min(slice.quota(), slice.tally().get(Counter.SEEN) + slice.remaining());
        return slice.with(slice.tally().with(Counter.TOTAL, total));
    }
}
