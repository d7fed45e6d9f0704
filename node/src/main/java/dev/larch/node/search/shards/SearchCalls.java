package dev.larch.node.search.shards;

import dev.larch.cluster.call.Call;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.search.hits.Hit;
import dev.larch.search.hits.HitsRequest;
import dev.larch.search.shard.Findings;
import dev.larch.search.shard.QueryResult;
import dev.larch.search.shard.ShardQuery;
import dev.larch.search.shard.ShardQuestion;
import dev.larch.search.sort.Rank;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the node that coordinates a search asks of the nodes that have its shards. */
public final class SearchCalls {
    private SearchCalls() {}

    /**
     * Starts a search on a shard.
     *
     * @param fetchNow whether to fetch the page at once, which is right when no other shard takes part
     * @param keepAlive null unless it starts a scroll
     * @param useCache null to leave it to the index's setting
     * @param maySkip whether a shard that cannot match may say so in place of searching
     */
    public record Search(
            ShardQuery query,
            long nowMillis,
            boolean fetchNow,
            @Nullable Duration keepAlive,
            @Nullable Boolean useCache,
            boolean maySkip)
            implements Call<Found> {
        @Override
        public String action() {
            return "indices:data/read/search[phase/query]";
        }
    }

    /**
     * A shard's answer to a search or a page.
     *
     * @param heldAs the id under which the node keeps the search, for a fetch or the next page
     * @param hits the page, if it was fetched at once
     * @param migratedAt that of the view which was searched
     */
    public record Found(
            String nodeId,
            ShardId shard,
            @Nullable String heldAs,
            QueryResult result,
            @Nullable List<Hit> hits,
            boolean skipped,
            long migratedAt) {}

    /** Puts the questions of a search's first phase to a shard. There is at least one. */
    public record Ask(ShardQuery query, List<ShardQuestion<?>> questions, long nowMillis) implements Call<Answered> {
        @Override
        public String action() {
            return "indices:data/read/search[" + questions.getFirst().phaseName() + "]";
        }
    }

    /** A shard's answers in the first phase. */
    public record Answered(ShardId shard, Findings findings, long migratedAt) {}

    /** Fetches some of a held search's best documents, and ends that search unless it is a scroll. */
    public record Fetch(String heldAs, List<Rank> ranks) implements Call<List<Hit>> {
        @Override
        public String action() {
            return "indices:data/read/search[phase/fetch/id]";
        }
    }

    /** Finds the next page of a scroll. */
    public record NextPage(String heldAs, @Nullable Duration keepAlive, boolean fetchNow) implements Call<Page> {
        @Override
        public String action() {
            return "indices:data/read/search[phase/query/scroll]";
        }
    }

    /**
     * A page of a scroll, with the request that says how to merge it with others.
     *
     * @param expired once the shard has no more to give, how many of its total expired before the scroll came to them
     */
    public record Page(Found found, HitsRequest request, long expired) {}

    /** Ends held searches, and answers how many there were. */
    public record Release(List<String> heldAs) implements Call<Integer> {}

    /** Ends all the caller's scrolls, and answers how many there were. */
    public record ReleaseScrolls() implements Call<Integer> {}
}
