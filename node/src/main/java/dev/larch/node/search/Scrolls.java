package dev.larch.node.search;

import dev.larch.cluster.call.NodeAnswer;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ClusterService;
import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.concurrent.Ticker;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.unit.Durations;
import dev.larch.node.search.shards.SearchCalls.Found;
import dev.larch.node.search.shards.SearchCalls.NextPage;
import dev.larch.node.search.shards.SearchCalls.Page;
import dev.larch.node.search.shards.SearchCalls.Release;
import dev.larch.node.search.shards.SearchCalls.ReleaseScrolls;
import dev.larch.node.search.shards.SearchSettings;
import dev.larch.search.hits.Hit;
import dev.larch.search.hits.HitsRequest;
import dev.larch.search.request.SearchRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Continues and ends scrolls. */
public final class Scrolls {
    private static final int SHARDS_AT_ONCE = 64;

    private final ClusterService service;
    private final NodeCalls calls;
    private final FanOut fanOut;
    private final Ticker ticker;

    /** How many shards were let go, and whether every node could be asked. */
    public record Cleared(boolean succeeded, int freed) {}

    public Scrolls(ClusterService service, NodeCalls calls, FanOut fanOut, Ticker ticker) {
        this.service = service;
        this.calls = calls;
        this.fanOut = fanOut;
        this.ticker = ticker;
    }

    /** The next page. Without a keep-alive, the scroll keeps the one it has. */
    public SearchResponse next(String scrollId, @Nullable Duration keepAlive) {
        long startNanos = ticker.nanos();
        checkKeepAlive(keepAlive);
        ScrollId id = ScrollId.decode(scrollId);
        int shards = id.parts().size();
        boolean fetchNow = id.scan() || shards == 1;

        ResultMerger merger = new ResultMerger(calls, fanOut);
        HitsRequest request = null;
        for (ShardOutcome<Page> outcome :
                fanOut.map(id.parts(), SHARDS_AT_ONCE, part -> ask(part, keepAlive, fetchNow))) {
            Page page = outcome.value();
            merger.add(new ShardOutcome<Found>(page == null ? null : page.found(), outcome.failure()));
            if (page != null) {
                request = page.request();
                merger.addExpired(page.expired());
            }
        }
        merger.check(shards, true, "query");
        List<Hit> hits = fetchNow || request == null ? merger.fetchedHits() : merger.fetchPage(request, false);
        // An empty page would read as the end. No shard has moved on, so the client can ask for it again.
        merger.check(shards, !hits.isEmpty() || !merger.lackedHeap(), "fetch");
        RequestMemory.current().stopRefusing();
        RequestMemory.current().add(merger.takeRemoteBytes(), "<shard_results>");
        return merger.response(
                SearchResponse.toTook(ticker.nanos() - startNanos),
                merger.shards(shards, 0),
                scrollId,
                merger.hits(hits, SearchRequest.COUNT_ALL),
                null,
                1);
    }

    private ShardOutcome<Page> ask(ScrollId.Part part, @Nullable Duration keepAlive, boolean fetchNow) {
        return ShardOutcome.of(null, null, () -> {
            if (!service.state().nodes().containsKey(part.nodeId())) {
                throw ErrorCode.SEARCH_CONTEXT_MISSING
                        .error("No search context found for id [" + part.heldAs() + "]: its node has left")
                        .withStatus(503);
            }
            return calls.on(part.nodeId(), new NextPage(part.heldAs(), keepAlive, fetchNow));
        });
    }

    public Cleared clear(List<String> scrollIds) {
        List<ScrollId.Part> parts = scrollIds.stream()
                .flatMap(id -> ScrollId.decode(id).parts().stream())
                .filter(part -> service.state().nodes().containsKey(part.nodeId()))
                .toList();
        List<NodeAnswer<Integer>> answers = new ArrayList<>();
        ScrollId.byNode(parts).forEach((node, ids) -> answers.addAll(calls.onEach(List.of(node), new Release(ids))));
        return tally(answers);
    }

    /** Ends every scroll of the caller. */
    public Cleared clearAll() {
        return tally(calls.onEach(service.state().nodes().keySet(), new ReleaseScrolls()));
    }

    private static Cleared tally(List<NodeAnswer<Integer>> answers) {
        return new Cleared(
                answers.stream().allMatch(answer -> answer.failure() == null),
                answers.stream()
                        .mapToInt(answer -> Objects.requireNonNullElse(answer.value(), 0))
                        .sum());
    }

    void checkKeepAlive(@Nullable Duration keepAlive) {
        if (keepAlive == null) {
            return;
        }
        Duration longest = SearchSettings.MAX_KEEP_ALIVE.get(service.settings());
        if (keepAlive.compareTo(longest) > 0) {
            throw LarchException.illegalArgument("Keep alive for scroll (" + Durations.format(keepAlive)
                    + ") is too large. It must be less than (" + Durations.format(longest) + "). This limit can be "
                    + "set by changing the [" + SearchSettings.MAX_KEEP_ALIVE.key() + "] cluster level setting.");
        }
    }
}
