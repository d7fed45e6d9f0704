package dev.larch.node.jobs.run;

import dev.larch.cluster.shards.Preference;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.json.JsonWriter;
import dev.larch.index.shard.ShardId;
import dev.larch.node.core.NodeCore;
import dev.larch.node.documents.routing.DocumentRouting;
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
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Chooses where a slice gets its documents. */
final class JobFeeds {
    private JobFeeds() {}

    static DocumentFeed open(JobServices services, JobSpec spec, String walk, int slice, JobCheckpoint start) {
        NodeCore core = services.core();
        JobSource source = spec.source();
        if (!source.isScrolled()) {
            return new WalkFeed(core.cluster().shardCalls(), spec, walk, slice, start);
        }
        Predicate<SourceDocument> wanted = spec.kind().writesInPlace() ? belowMarks(core, start) : _ -> true;
        return scroll(services, source, wanted, start.slices().get(slice).places());
    }

    /** A scroll over the source, here or on its remote server. */
    static DocumentFeed scroll(
            JobServices services, JobSource source, Predicate<SourceDocument> wanted, List<Place> places) {
        NodeCore core = services.core();
        ScrollAudit audit = new ScrollAudit(source.terminateAfter() > 0);
        if (source.remote() != null) {
            RemoteScroller remote = new RemoteScroller(source.remote(), source, core.settings());
            return new ScrollFeed(remote, audit, wanted, places, core.clock());
        }
        LocalScroller local = new LocalScroller(services.searches(), source);
        return new ScrollFeed(local, audit, ofNamedType(services, source).and(wanted), places, core.clock());
    }

    /** A search takes {@code _doc} to mean every type, also in an index that has several. */
    private static Predicate<SourceDocument> ofNamedType(JobServices services, JobSource source) {
        return document -> {
            if (source.types().isEmpty() || source.types().contains(document.type())) {
                return true;
            }
            IndexMetadata index = services.core().state().requireIndex(document.index());
            return !source.leavesOutTypesOf(services.indices().schemaOf(index).mapping());
        };
    }

    /** A scroll that starts over after a crash must pass over what the job has already written. */
    private static Predicate<SourceDocument> belowMarks(NodeCore core, JobCheckpoint start) {
        Map<ShardId, Long> marks =
                start.shards().stream().collect(Collectors.toMap(SourceShard::id, SourceShard::mark));
        return document -> {
            ShardId shard = new DocumentRouting(core.state().requireIndex(document.index()))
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
                    : shards.stream().map(String::valueOf).collect(Collectors.joining(",", "_shards:", ""));
        }

        private static JsonObject toJson(SearchResponse response) {
            JsonWriter out = new JsonWriter(false, response.sizeHint());
            response.writeMembers(out.beginObject(), true, false);
            out.endObject();
            return JsonText.parseExact(out.buffer(), 0, out.length()).asObject("reply");
        }
    }
}
