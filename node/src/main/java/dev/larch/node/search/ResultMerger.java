package dev.larch.node.search;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.search.shards.SearchCalls.Fetch;
import dev.larch.node.search.shards.SearchCalls.Found;
import dev.larch.node.search.shards.SearchCalls.Release;
import dev.larch.search.aggs.AggregationResults;
import dev.larch.search.hits.Hit;
import dev.larch.search.hits.Hits;
import dev.larch.search.hits.HitsRequest;
import dev.larch.search.hits.Total;
import dev.larch.search.request.SearchRequest;
import dev.larch.search.shard.QueryResult;
import dev.larch.search.sort.Rank;
import dev.larch.search.suggest.Suggestions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Gathers the answers of shards to one search or page, picks the best documents, and has those fetched. */
final class ResultMerger {
    private final NodeCalls calls;
    private final FanOut fanOut;
    private final List<Answer> answers = new ArrayList<>();
    private final List<ShardFailure> failures = new ArrayList<>();
    private final Set<String> ended = ConcurrentHashMap.newKeySet();
    private final List<Suggestions> suggestions = new ArrayList<>();
    private final List<JsonObject> profiles = new ArrayList<>();
    private @Nullable Total total = Total.ZERO;
    private float maxScore = Float.NaN;
    private boolean timedOut;
    private @Nullable Boolean terminatedEarly;

    private long expired;

    /** The heap of the results that came from other nodes. Those of this node are counted as they are built. */
    private final AtomicLong remoteBytes = new AtomicLong();

    /** What is kept of a shard's answer until the fetch. */
    private record Answer(
            String nodeId,
            ShardId shard,
            @Nullable String heldAs,
            List<Rank> ranks,
            @Nullable List<Hit> hits) {}

    private record Pick(int answer, Rank rank) {}

    ResultMerger(NodeCalls calls, FanOut fanOut) {
        this.calls = calls;
        this.fanOut = fanOut;
    }

    /** Takes the outcomes in the order of their shards, which is the order of hits that tie. */
    void add(ShardOutcome<Found> outcome) {
        Found found = outcome.value();
        if (found == null) {
            failures.add(Objects.requireNonNull(outcome.failure()));
            return;
        }
        QueryResult result = found.result();
        answers.add(new Answer(found.nodeId(), found.shard(), found.heldAs(), result.ranks(), found.hits()));
        if (!found.nodeId().equals(calls.localNodeId())) {
            remoteBytes.addAndGet(heapBytes(found));
        }

        total = total == null || result.total() == null ? null : total.plus(result.total());
        maxScore = Hits.higherScore(maxScore, result.maxScore());
        timedOut |= result.timedOut();
        if (result.terminatedEarly() != null && !Boolean.TRUE.equals(terminatedEarly)) {
            terminatedEarly = result.terminatedEarly();
        }
        if (result.suggestions() != null) {
            suggestions.add(result.suggestions());
        }
        if (result.profile() != null) {
            profiles.add(result.profile());
        }
    }

    private static long heapBytes(Found found) {
        QueryResult result = found.result();
        long hits = found.hits() == null ? 0 : Hit.heapBytes(found.hits());
        long aggregations =
                result.aggregations() == null ? 0 : result.aggregations().bytes();
        return QueryResult.heapBytesOf(result.ranks()) + hits + aggregations;
    }

    /** About how much heap the results take that other nodes have sent since the last call. */
    long takeRemoteBytes() {
        return remoteBytes.getAndSet(0);
    }

    /** Whether a shard was refused for want of heap. */
    boolean lackedHeap() {
        return failures.stream().anyMatch(failure -> failure.reason().is(ErrorCode.CIRCUIT_BREAKING));
    }

    void addExpired(long documents) {
        expired += documents;
    }

    /** Fails the search if nothing is left of it, or if anything is missing and that is not allowed. */
    void check(int shards, boolean allowPartial, String phase) {
        RequestScope.current().cancellation().throwIfCancelled();
        if (!failures.isEmpty() && (failures.size() == shards || !allowPartial)) {
            throw ShardFailure.summarize(failures, phase, failures.size() < shards);
        }
        if (timedOut && !allowPartial) {
            throw ErrorCode.SEARCH_PHASE_EXECUTION
                    .error("Time exceeded")
                    .with("phase", phase)
                    .withStatus(504);
        }
    }

    /** All that the shards have fetched already, one shard after another. */
    List<Hit> fetchedHits() {
        if (answers.size() == 1) {
            return Objects.requireNonNullElse(answers.getFirst().hits, List.of());
        }
        List<Hit> hits = new ArrayList<>();
        answers.forEach(answer -> hits.addAll(Objects.requireNonNullElse(answer.hits, List.of())));
        return hits;
    }

    /** Fetches the page out of all shards' best documents. The hits of a shard that fails now are left out. */
    List<Hit> fetchPage(HitsRequest request, boolean collapsed) {
        List<Pick> page = request.page(best(request, collapsed));
        List<Map.Entry<Integer, List<Rank>>> fetches =
                List.copyOf(byAnswer(page).entrySet());
        List<ShardOutcome<List<Hit>>> outcomes =
                fanOut.map(fetches, Integer.MAX_VALUE, fetch -> fetch(answers.get(fetch.getKey()), fetch.getValue()));
        Map<Integer, Iterator<Hit>> fetched = new HashMap<>();
        for (int index = 0; index < fetches.size(); index++) {
            ShardOutcome<List<Hit>> outcome = outcomes.get(index);
            if (outcome.value() == null) {
                failures.add(Objects.requireNonNull(outcome.failure()));
            } else {
                assert outcome.value().size() == fetches.get(index).getValue().size() : "a hit for each rank";
                fetched.put(fetches.get(index).getKey(), outcome.value().iterator());
            }
        }
        return page.stream()
                .map(pick -> fetched.get(pick.answer))
                .filter(Objects::nonNull)
                .map(Iterator::next)
                .toList();
    }

    /** Forgets the ranks that are not among the best so far, and returns about how much heap they took. */
    long keepOnlyBest(HitsRequest request, boolean collapsed) {
        Map<Integer, List<Rank>> kept = byAnswer(best(request, collapsed));
        long freed = 0;
        for (int index = 0; index < answers.size(); index++) {
            Answer answer = answers.get(index);
            List<Rank> ranks = kept.getOrDefault(index, List.of());
            freed += QueryResult.heapBytesOf(answer.ranks) - QueryResult.heapBytesOf(ranks);
            answers.set(index, new Answer(answer.nodeId, answer.shard, answer.heldAs, ranks, answer.hits));
        }
        return freed;
    }

    private static Map<Integer, List<Rank>> byAnswer(List<Pick> picks) {
        Map<Integer, List<Rank>> ranks = new TreeMap<>();
        picks.forEach(pick ->
                ranks.computeIfAbsent(pick.answer, _ -> new ArrayList<>()).add(pick.rank));
        return ranks;
    }

    /** Merges the sorted lists, looking at no more of them than the page needs. */
    private List<Pick> best(HitsRequest request, boolean collapsed) {
        PriorityQueue<Pick> heads = new PriorityQueue<>(
                Comparator.comparing(Pick::rank, Rank.order(request.sort())).thenComparingInt(Pick::answer));
        List<Iterator<Rank>> rests =
                answers.stream().map(answer -> answer.ranks.iterator()).toList();
        for (int answer = 0; answer < rests.size(); answer++) {
            if (rests.get(answer).hasNext()) {
                heads.add(new Pick(answer, rests.get(answer).next()));
            }
        }
        List<Pick> best = new ArrayList<>();
        Set<@Nullable Object> groups = new HashSet<>();
        while (best.size() < request.window() && !heads.isEmpty()) {
            Pick pick = heads.remove();
            if (!collapsed || groups.add(pick.rank.group())) {
                best.add(pick);
            }
            if (rests.get(pick.answer).hasNext()) {
                heads.add(new Pick(pick.answer, rests.get(pick.answer).next()));
            }
        }
        return best;
    }

    private ShardOutcome<List<Hit>> fetch(Answer answer, List<Rank> ranks) {
        String heldAs = Objects.requireNonNull(answer.heldAs);
        ShardOutcome<List<Hit>> outcome =
                ShardOutcome.of(answer.shard, answer.nodeId, () -> fetch(answer.nodeId, heldAs, ranks));
        if (outcome.value() != null) {
            ended.add(heldAs);
            if (!answer.nodeId.equals(calls.localNodeId())) {
                remoteBytes.addAndGet(Hit.heapBytes(outcome.value()));
            }
        }
        return outcome;
    }

    /** The shard held the search a moment ago, so if it is gone, the shard has failed it. */
    private List<Hit> fetch(String nodeId, String heldAs, List<Rank> ranks) {
        try {
            return calls.on(nodeId, new Fetch(heldAs, ranks));
        } catch (LarchException failure) {
            throw failure.is(ErrorCode.SEARCH_CONTEXT_MISSING) ? failure.withStatus(503) : failure;
        }
    }

    /** The searches that shards hold for this one. */
    List<ScrollId.Part> heldSearches() {
        List<ScrollId.Part> parts = new ArrayList<>();
        for (Answer answer : answers) {
            if (answer.heldAs != null) {
                parts.add(new ScrollId.Part(answer.nodeId, answer.heldAs));
            }
        }
        return parts;
    }

    /** Lets the shards go that a fetch has not ended, without waiting. One that does not hear of it runs out. */
    @SuppressWarnings("FutureReturnValueIgnored")
    void release(boolean scrolling) {
        List<ScrollId.Part> parts = heldSearches();
        parts.removeIf(part -> !scrolling && ended.contains(part.heldAs()));
        if (!parts.isEmpty()) {
            new RequestScope(RequestScope.current().caller())
                    .run(() -> ScrollId.byNode(parts).forEach((node, ids) -> calls.send(node, new Release(ids))));
        }
    }

    Hits hits(List<Hit> page, int countLimit) {
        Total counted = total == null || countLimit == SearchRequest.COUNT_NONE ? null : total;
        boolean capped = counted != null && countLimit != SearchRequest.COUNT_ALL;
        return new Hits(capped ? Objects.requireNonNull(counted).upTo(countLimit) : counted, maxScore, page);
    }

    SearchedShards shards(int total, int skipped) {
        assert skipped + failures.size() <= total : "a shard is skipped, fails or answers";
        return new SearchedShards(total, skipped, failures);
    }

    SearchResponse response(
            long tookMillis,
            SearchedShards shards,
            @Nullable String scrollId,
            Hits hits,
            @Nullable AggregationResults aggregations,
            int reducePhases) {
        return new SearchResponse(
                tookMillis,
                timedOut,
                terminatedEarly,
                reducePhases,
                shards,
                scrollId,
                hits,
                aggregations,
                suggestions.isEmpty() ? null : Suggestions.merge(suggestions),
                profiles,
                expired);
    }
}
