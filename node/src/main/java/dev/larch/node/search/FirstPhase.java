package dev.larch.node.search;

import dev.larch.node.search.SearchTargets.Target;
import dev.larch.node.search.shards.SearchCalls.Answered;
import dev.larch.node.search.shards.SearchCalls.Ask;
import dev.larch.search.request.SearchRequest;
import dev.larch.search.shard.CanMatchQuestion;
import dev.larch.search.shard.Findings;
import dev.larch.search.shard.ShardQuestion;
import dev.larch.search.shard.TermCensusQuestion;
import dev.larch.search.sort.SortSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The round of calls before the query, in which every shard answers the {@link ShardQuestion questions} of a search. Most
 * searches have no question, and make no such round.
 *
 * @param skipsInQuery whether shards that cannot match are to be skipped, though that alone is not worth a round
 */
record FirstPhase(List<ShardQuestion<?>> questions, boolean skipsInQuery) {
    private static final int DEFAULT_PRE_FILTER_SHARDS = 128;

    /** The one place where the parts of a request say what they must know first. */
    static FirstPhase of(SearchRequest request, SearchOptions options, int shards) {
        if (shards <= 1) {
            return new FirstPhase(List.of(), false);
        }
        List<ShardQuestion<?>> questions = new ArrayList<>();
        if (options.searchType() == SearchType.DFS_QUERY_THEN_FETCH) {
            questions.add(new TermCensusQuestion());
        }
        if (!canSpareShards(request, options)) {
            return new FirstPhase(questions, false);
        }
        Integer threshold = options.preFilterShardSize();
        boolean many = shards > Objects.requireNonNullElse(threshold, DEFAULT_PRE_FILTER_SHARDS);
        boolean sorted = threshold == null && isSortedByField(request);
        if (many || (sorted && !questions.isEmpty())) {
            questions.add(new CanMatchQuestion());
        }
        return new FirstPhase(questions, sorted && questions.isEmpty());
    }

    private static boolean canSpareShards(SearchRequest request, SearchOptions options) {
        return options.scroll() == null
                && request.suggesters().isEmpty()
                && (request.aggregations() == null || !request.aggregations().needsEveryShard());
    }

    private static boolean isSortedByField(SearchRequest request) {
        List<SortSpec> sort = request.hits().sort();
        return !sort.isEmpty() && sort.getFirst() instanceof SortSpec.ByField;
    }

    /**
     * The merged answers; null if there was no question or no answer. A shard that fails here is left out, and reports its
     * failure when it is searched.
     */
    @Nullable
    Findings run(ShardRounds rounds, List<Target> targets, int batchSize, long nowMillis, MigrationWatch migrations) {
        if (questions.isEmpty()) {
            return null;
        }
        List<Findings> unmerged = new ArrayList<>();
        rounds.askEach(targets, target -> new Ask(target.query(), questions, nowMillis), outcome -> {
            Answered answered = outcome.value();
            if (answered == null) {
                return;
            }
            migrations.note(answered.shard(), answered.migratedAt());
            unmerged.add(answered.findings());
            if (unmerged.size() == batchSize) {
                Findings merged = Findings.merge(unmerged);
                unmerged.clear();
                unmerged.add(merged);
            }
        });
        return unmerged.isEmpty() ? null : Findings.merge(unmerged);
    }
}
