package dev.larch.node.search;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.readers.ShardSearcher;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.search.shards.ShardSearches;
import dev.larch.search.fetch.Explanations;
import dev.larch.search.hits.Hit;
import dev.larch.search.request.SearchRequest;
import dev.larch.search.shard.ShardQuery;
import dev.larch.search.shard.ShardSearch;
import dev.larch.search.sort.Rank;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.search.Explanation;
import org.jspecify.annotations.Nullable;

/** Looks into queries without running them as searches: whether they are valid, and how they score one document. */
public final class QueryInspector {
    private final Clock clock;
    private final Names names;
    private final Indices indices;
    private final DocumentLookups lookups;
    private final ShardSearches shards;
    private final ShardCalls calls;

    /** How a query scores a document. The explanation is null if there is no such document. */
    public record Explained(
            String index,
            boolean matched,
            @Nullable JsonObject explanation,
            @Nullable Hit document) {}

    /** What one shard makes of a query: the Lucene query if it is valid, and else the error. */
    public record Verdict(ShardId shard, boolean valid, String text) {}

    /** The verdicts of the shards that could be asked. */
    public record Validation(List<Verdict> verdicts, List<ShardFailure> failures) {}

    record Explain(DocumentAddress address, ShardQuery query, long nowMillis) implements Call<Explained> {}

    record Validate(ShardQuery query, boolean rewrite, long nowMillis) implements Call<Verdict> {}

    public QueryInspector(
            Names names,
            Indices indices,
            DocumentLookups lookups,
            ShardSearches shards,
            ShardCalls calls,
            Clock clock) {
        this.clock = clock;
        this.names = names;
        this.indices = indices;
        this.lookups = lookups;
        this.shards = shards;
        this.calls = calls;
        calls.register(Explain.class, Pool.SEARCH, this::explainOnShard);
        calls.register(Validate.class, Pool.SEARCH, this::validateOnShard);
    }

    /** The request gives the query, and what to fetch of the document. */
    public Explained explain(DocumentAddress address, SearchRequest request) {
        ShardId shard = address.shardIn(names, indices);
        IndexSelection selection = IndexSelection.of(address.index());
        ResolvedIndex index = names.resolve(selection, IndexAccess.READ).getFirst();
        Explain call = new Explain(
                address, SearchTargets.queryFor(index, request, List.of(), lookups.in(selection)), clock.millis());
        return calls.onAnyCopy(shard, address.preference(), call);
    }

    /** Asks one shard of each index, or all of them. */
    public Validation validate(
            IndexSelection selection, List<String> types, SearchRequest request, boolean rewrite, boolean allShards) {
        List<Verdict> verdicts = new ArrayList<>();
        List<ShardFailure> failures = new ArrayList<>();
        for (ResolvedIndex index : names.resolve(selection, IndexAccess.READ)) {
            Validate call = new Validate(
                    SearchTargets.queryFor(index, request, types, lookups.in(selection)), rewrite, clock.millis());
            for (ShardId shard : allShards ? index.shards() : index.shards().subList(0, 1)) {
                ShardOutcome<Verdict> outcome = ShardOutcome.onBestCopy(calls, shard, null, call, _ -> {});
                if (outcome.value() == null) {
                    failures.add(Objects.requireNonNull(outcome.failure()));
                } else {
                    verdicts.add(outcome.value());
                }
            }
        }
        return new Validation(verdicts, failures);
    }

    private Explained explainOnShard(Explain call, ShardCopy copy) {
        String index = copy.id().indexName();
        try (ShardSearcher view = copy.shard().acquireSearcher()) {
            int doc = call.address.findIn(view, call.nowMillis);
            if (doc < 0) {
                return new Explained(index, false, null, null);
            }
            ShardSearch search = new ShardSearch(view, call.query, shards.environment(view), call.nowMillis);
            Explanation explanation = search.explain(doc);
            Hit document = search.fetch(List.of(new Rank(doc, Float.NaN, List.of(), null)))
                    .getFirst();
            return new Explained(index, explanation.isMatch(), Explanations.toJson(explanation), document);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private Verdict validateOnShard(Validate call, ShardCopy copy) {
        try (ShardSearcher view = copy.shard().acquireSearcher()) {
            try {
                ShardSearch search = new ShardSearch(view, call.query, shards.environment(view), call.nowMillis);
                return new Verdict(copy.id(), true, search.describeQuery(call.rewrite));
            } catch (LarchException invalid) {
                return new Verdict(copy.id(), false, describe(invalid));
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Why a query is invalid, as one line. */
    public static String describe(LarchException invalid) {
        return invalid.code().type() + "[" + invalid.reason() + "]";
    }
}
