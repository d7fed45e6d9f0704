package dev.larch.node.jobs.feed;

import dev.larch.cluster.shards.ShardCalls;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.jobs.progress.JobCheckpoint;
import dev.larch.node.jobs.progress.Place;
import dev.larch.node.jobs.progress.SourceShard;
import dev.larch.node.jobs.spec.JobKind;
import dev.larch.node.jobs.spec.JobSpec;
import dev.larch.node.jobs.walk.SourceDocument;
import dev.larch.node.jobs.walk.Walks;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes one slice's documents from the shards' walks, one shard after the other. */
public final class WalkFeed implements DocumentFeed {
    private final ShardCalls calls;
    private final Scheduler scheduler;
    private final JobSpec spec;
    private final String walk;
    private final int slice;
    private final List<SourceShard> shards;
    private final List<Place> places;

    public WalkFeed(ShardCalls calls, Scheduler scheduler, JobSpec spec, String walk, int slice, JobCheckpoint start) {
        this.calls = calls;
        this.scheduler = scheduler;
        this.spec = spec;
        this.walk = walk;
        this.slice = slice;
        this.shards = start.shards();
        this.places = new ArrayList<>(start.slices().get(slice).places());
    }

    @Override
    public @Nullable Batch next(int count) {
        boolean withSource = spec.kind() != JobKind.DELETE_BY_QUERY;
        List<SourceDocument> documents = new ArrayList<>();
        Backoff backoff = new Backoff(scheduler);
        int seen = 0;
        for (int index = 0; index < shards.size() && seen < count; index++) {
            Place place = places.get(index);
            if (place.remaining() == 0) {
                continue;
            }
            ShardId shard = shards.get(index).id();
            Walks.ReadPage request = new Walks.ReadPage(walk, slice, place.position(), count - seen, withSource);
            Walks.Page page = backoff.call(() -> calls.onPrimary(shard, request, spec.timeout()));
            if (page.lost()) {
                return null;
            }
            documents.addAll(page.documents());
            seen += page.taken();
            places.set(index, new Place(page.position(), place.remaining() - page.taken()));
            if (page.full()) {
                break;
            }
        }
        return new Batch(documents, seen, List.copyOf(places), null, backoff.retries());
    }
}
