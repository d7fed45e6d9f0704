package dev.larch.node.jobs.run;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.Preference;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.json.JsonWriter;
import dev.larch.index.mapping.Mapping;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.documents.routing.DocumentRouting;
import dev.larch.node.indices.Indices;
import dev.larch.node.jobs.feed.DocumentFeed;
import dev.larch.node.jobs.feed.RemoteScroller;
import dev.larch.node.jobs.feed.ScrollAudit;
import dev.larch.node.jobs.feed.ScrollFeed;
import dev.larch.node.jobs.feed.WalkFeed;
import dev.larch.node.jobs.progress.JobCheckpoint;
import dev.larch.node.jobs.progress.Place;
import dev.larch.node.jobs.progress.SourceShard;
import dev.larch.node.jobs.spec.JobSource;
import dev.larch.node.jobs.spec.JobSpec;
import dev.larch.node.jobs.walk.SourceDocument;
import dev.larch.node.search.SearchOptions;
import dev.larch.node.search.SearchResponse;
import dev.larch.node.search.Searches;
import java.time.Clock;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Chooses where a slice gets its documents. */
public final class JobFeeds {
    private final ClusterService service;
    private final ShardCalls calls;
    private final Indices indices;
    private final Searches searches;
    private final Clock clock;
    private final Scheduler scheduler;

    public JobFeeds(
            ClusterService service,
            ShardCalls calls,
            Indices indices,
            Searches searches,
            Clock clock,
            Scheduler scheduler) {
        this.service = service;
        this.calls = calls;
        this.indices = indices;
        this.searches = searches;
        this.clock = clock;
        this.scheduler = scheduler;
    }

    DocumentFeed open(JobSpec spec, String walk, int slice, JobCheckpoint start) {
        JobSource source = spec.source();
        if (!source.isScrolled()) {
            return new WalkFeed(calls, scheduler, spec, walk, slice, start);
        }
        Predicate<SourceDocument> wanted = spec.kind().writesInPlace() ? belowMarks(start) : _ -> true;
        return scroll(source, wanted, start.slices().get(slice).places());
    }

    /** A scroll over the source, here or on its remote server. */
    DocumentFeed scroll(JobSource source, Predicate<SourceDocument> wanted, List<Place> places) {
        ScrollAudit audit = new ScrollAudit(source.terminateAfter() > 0);
        if (source.remote() != null) {
            RemoteScroller remote = new RemoteScroller(source.remote(), source, service.settings());
            return new ScrollFeed(remote, audit, wanted, places, clock, scheduler);
        }
        LocalScroller local = new LocalScroller(searches, source);
        return new ScrollFeed(local, audit, ofNamedType(source).and(wanted), places, clock, scheduler);
    }

    /** The types that the source takes from these shards. */
    Set<String> typesOf(JobSource source, List<SourceShard> shards) {
        Set<String> types = new HashSet<>();
        for (SourceShard shard : shards) {
            IndexMetadata index = service.state()
                    .requireIndex(shard.id().indexName(), shard.id().indexUuid());
            Mapping mapping = indices.schemaOf(index).mapping();
            mapping.typeNames().stream()
                    .filter(type ->
                            !source.leavesOutTypesOf(mapping) || source.types().contains(type))
                    .forEach(types::add);
        }
        return types;
    }

    /** A search takes {@code _doc} to mean every type, also in an index that has several. */
    private Predicate<SourceDocument> ofNamedType(JobSource source) {
        return document -> {
            if (source.types().isEmpty() || source.types().contains(document.type())) {
                return true;
            }
            IndexMetadata index = service.state().requireIndex(document.index());
            return !source.leavesOutTypesOf(indices.schemaOf(index).mapping());
        };
    }

    /** A scroll that starts over after a crash must pass over what the job has already written. */
    private Predicate<SourceDocument> belowMarks(JobCheckpoint start) {
        Map<ShardId, Long> marks =
                start.shards().stream().collect(Collectors.toMap(SourceShard::id, SourceShard::mark));
        return document -> {
            ShardId shard = new DocumentRouting(service.state().requireIndex(document.index()))
                    .shard(document.id(), document.routing());
            return document.seqNo() <= marks.getOrDefault(shard, -1L);
        };
    }

    private record LocalScroller(Searches searches, JobSource source) implements ScrollFeed.Scroller {
        @Override
        public JsonObject start() {
            JsonObject body = source.searchBody().with("seq_no_primary_term", true);
            SearchOptions options = SearchOptions.DEFAULT
                    .scrolling(source.keepAlive())
                    .narrowedTo(source.types(), source.routing())
                    .preferring(shardsOnly(source.preference()));
            return toJson(searches.search(source.indices(), searches.parse(source.indices(), body), options));
        }

        @Override
        public JsonObject next(String scrollId) {
            return toJson(searches.scrolls().next(scrollId, source.keepAlive()));
        }

        @Override
        public void clear(String scrollId) {
            searches.scrolls().clear(List.of(scrollId));
        }

        /** Which copies a preference means depends on the node, and a job may have moved to another. */
        private static @Nullable String shardsOnly(@Nullable String preference) {
            Set<Integer> shards = Preference.parse(preference).shards();
            return shards.isEmpty()
                    ? null
                    : shards.stream().sorted().map(String::valueOf).collect(Collectors.joining(",", "_shards:", ""));
        }

        private static JsonObject toJson(SearchResponse response) {
            JsonWriter out = new JsonWriter(false, response.sizeHint());
            response.writeMembers(out.beginObject(), true, false);
            out.endObject();
            return JsonText.parseExact(out.buffer(), 0, out.length()).asObject("reply");
        }
    }
}
