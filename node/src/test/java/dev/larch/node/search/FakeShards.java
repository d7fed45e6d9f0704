package dev.larch.node.search;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.RemoteNodes;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.index.mapping.value.ValueKind;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.search.SearchTargets.Target;
import dev.larch.node.search.shards.SearchCalls.Answered;
import dev.larch.node.search.shards.SearchCalls.Ask;
import dev.larch.node.search.shards.SearchCalls.Fetch;
import dev.larch.node.search.shards.SearchCalls.Found;
import dev.larch.node.search.shards.SearchCalls.Release;
import dev.larch.node.search.shards.SearchCalls.Search;
import dev.larch.search.aggs.ShardAggregationResults;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.terms.TermBucketsSpec;
import dev.larch.search.aggs.terms.TermStyle;
import dev.larch.search.hits.Hit;
import dev.larch.search.hits.Total;
import dev.larch.search.request.SearchRequest;
import dev.larch.search.shard.CanMatchQuestion;
import dev.larch.search.shard.Findings;
import dev.larch.search.shard.QueryResult;
import dev.larch.search.shard.ShardQuery;
import dev.larch.search.shard.ShardQuestion;
import dev.larch.search.shard.TermCensus;
import dev.larch.search.shard.TermCensusQuestion;
import dev.larch.search.sort.Rank;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.lucene.util.BytesRef;

/**
 * The shards of one index on another node, for a coordinator to search. Each has documents 0 to 2 with the scores 3, 2
 * and 1, in the groups of those numbers, and answers any aggregation as a {@code terms} of the same thousand numbers.
 */
final class FakeShards implements ShardRounds.Copies, RemoteNodes {
    static final long AGGREGATION_BYTES = 200_000;

    private static final String NODE = "other";

    final Map<Integer, LarchException> failingQueries = new HashMap<>();
    final Map<Integer, LarchException> failingFetches = new HashMap<>();
    final Set<Integer> matchless = new HashSet<>();
    final Set<Integer> migrated = new HashSet<>();

    /** The shards that hold a search. */
    final Set<String> held = ConcurrentHashMap.newKeySet();

    final List<Call<?>> calls = new CopyOnWriteArrayList<>();

    /** Runs as a shard is searched. */
    IntConsumer onSearch = _ -> {};

    private final int count;

    FakeShards(int count) {
        this.count = count;
    }

    private static ShardId shard(int number) {
        return new ShardId("index", "uuid", number);
    }

    List<Target> targets(SearchRequest request) {
        ShardQuery query = new ShardQuery(request, List.of(), List.of(), 1, false, null, null);
        return IntStream.range(0, count)
                .mapToObj(number -> new Target(shard(number), query))
                .toList();
    }

    <C> List<C> calls(Class<C> type) {
        return calls.stream().filter(type::isInstance).map(type::cast).toList();
    }

    @Override
    @SuppressWarnings("unchecked")
    public <R> ShardOutcome<R> ask(ShardId shard, Call<R> call) {
        calls.add(call);
        return ShardOutcome.of(shard, NODE, () -> {
            if (failingQueries.containsKey(shard.number())) {
                throw failingQueries.get(shard.number());
            }
            return (R) (call instanceof Ask ask ? answer(shard, ask) : search(shard, (Search) call));
        });
    }

    private Answered answer(ShardId shard, Ask ask) {
        List<Findings.Finding<?>> all = new ArrayList<>();
        for (ShardQuestion<?> question : ask.questions()) {
            if (question instanceof CanMatchQuestion canMatch) {
                Set<ShardId> none = matchless.contains(shard.number()) ? Set.of(shard) : Set.of();
                all.add(new Findings.Finding<>(canMatch, new CanMatchQuestion.Matchless(none)));
            } else {
                TermCensus census = new TermCensus(Map.of("text", new TermCensus.FieldCounts(3, 3, 3, 3)), Map.of());
                all.add(new Findings.Finding<>((TermCensusQuestion) question, census));
            }
        }
        return new Answered(shard, new Findings(all), migratedAt(shard));
    }

    private long migratedAt(ShardId shard) {
        return migrated.contains(shard.number()) ? 1 : 0;
    }

    private Found search(ShardId shard, Search call) {
        onSearch.accept(shard.number());
        if (call.maySkip() && matchless.contains(shard.number())) {
            return new Found(NODE, shard, null, QueryResult.NOTHING, null, true, migratedAt(shard));
        }
        SearchRequest request = call.query().request();
        int matches = matchless.contains(shard.number()) ? 0 : 3;
        List<Rank> ranks = IntStream.range(0, Math.min(matches, request.hits().window()))
                .mapToObj(doc -> new Rank(doc, 3 - doc, List.of((long) doc), doc))
                .toList();
        ShardAggregationResults aggregations = request.aggregations() == null ? null : terms(shard);
        QueryResult result = new QueryResult(new Total(matches, true), 3, ranks, false, null, aggregations, null, null);
        String heldAs = ranks.isEmpty() ? null : String.valueOf(shard.number());
        if (heldAs != null) {
            held.add(heldAs);
        }
        return new Found(NODE, shard, heldAs, result, null, false, migratedAt(shard));
    }

    /** A migration has made the numbers strings, which do not merge with them. */
    private ShardAggregationResults terms(ShardId shard) {
        List<PartialBucket> buckets = LongStream.range(0, 1000)
                .mapToObj(key -> new PartialBucket(
                        migratedAt(shard) == 0 ? (Object) key : new BytesRef("s" + key), 1, List.of()))
                .toList();
        TermStyle style = new TermStyle(ValueKind.LONG, ValueFormat.RAW, true);
        return new ShardAggregationResults(
                List.of(new TermBucketsSpec.Share(buckets, 0, style, 1, 0, List.of())), AGGREGATION_BYTES);
    }

    @Override
    @SuppressWarnings("unchecked")
    public <R> CompletableFuture<R> send(String nodeId, Call<R> call) {
        calls.add(call);
        if (call instanceof Release release) {
            release.heldAs().forEach(held::remove);
            return CompletableFuture.completedFuture(
                    (R) Integer.valueOf(release.heldAs().size()));
        }
        Fetch fetch = (Fetch) call;
        LarchException failure = failingFetches.get(Integer.parseInt(fetch.heldAs()));
        if (failure != null) {
            return CompletableFuture.failedFuture(failure);
        }
        held.remove(fetch.heldAs());
        List<Hit> hits = fetch.ranks().stream()
                .map(rank -> new Hit(
                        "index",
                        "_doc",
                        fetch.heldAs() + "/" + rank.doc(),
                        rank,
                        JsonObject.EMPTY,
                        null,
                        JsonObject.EMPTY,
                        Map.of()))
                .toList();
        return CompletableFuture.completedFuture((R) hits);
    }
}
