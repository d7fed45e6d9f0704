package dev.larch.search.shard;

import dev.larch.search.collect.Scores;
import dev.larch.search.fetch.FetchScope;
import dev.larch.search.query.QueryContext;
import dev.larch.search.request.RescoreRequest;
import dev.larch.search.sort.Rank;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.lucene.search.Explanation;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;

/** Applies a search's rescore queries to one shard's best documents, and explains the scores that result. */
final class Rescoring implements FetchScope.Rescored {
    private final IndexSearcher searcher;
    private final List<Round> rounds = new ArrayList<>();

    /** {@code inWindow} collects the documents that the query was asked about. */
    private record Round(RescoreRequest request, Query query, Set<Integer> inWindow) {}

    Rescoring(List<RescoreRequest> requests, QueryContext context) {
        this.searcher = context.requireSearcher();
        requests.forEach(request -> rounds.add(new Round(request, context.toQuery(request.query()), new HashSet<>())));
    }

    List<Query> queries() {
        return rounds.stream().map(Round::query).toList();
    }

    @Override
    public int window() {
        int widest = 0;
        for (Round round : rounds) {
            widest = Math.max(widest, round.request.window());
        }
        return widest;
    }

    @Override
    public List<Rank> apply(List<Rank> firstPass) throws IOException {
        List<Rank> ranks = firstPass;
        for (Round round : rounds) {
            RescoreRequest request = round.request;
            List<Rank> second =
                    Scores.of(ranks.subList(0, Math.min(request.window(), ranks.size())), round.query, searcher);
            second.forEach(rank -> round.inWindow.add(rank.doc()));
            List<Rank> blended = new ArrayList<>(ranks.size());
            for (int position = 0; position < ranks.size(); position++) {
                float score = ranks.get(position).score() * request.queryWeight();
                if (position < second.size()
                        && !Float.isNaN(second.get(position).score())) {
                    score = request.blend().apply(score, second.get(position).score() * request.rescoreWeight());
                }
                blended.add(ranks.get(position).withScore(score));
            }
            blended.sort(Rank.order(List.of()).thenComparingInt(Rank::doc));
            ranks = blended;
        }
        return ranks;
    }

    @Override
    public Explanation explain(int doc, Explanation ofQuery) throws IOException {
        Explanation explanation = ofQuery;
        for (Round round : rounds) {
            RescoreRequest request = round.request;
            explanation = weighted(explanation, request.queryWeight(), "primaryWeight");
            Explanation second = round.inWindow.contains(doc) ? searcher.explain(round.query, doc) : null;
            if (second != null && second.isMatch()) {
                second = weighted(second, request.rescoreWeight(), "secondaryWeight");
                float score = request.blend()
                        .apply(
                                explanation.getValue().floatValue(),
                                second.getValue().floatValue());
                explanation = Explanation.match(score, request.blend().noun() + " of:", explanation, second);
            }
        }
        return explanation;
    }

    private static Explanation weighted(Explanation score, float weight, String name) {
        return Explanation.match(
                score.getValue().floatValue() * weight, "product of:", score, Explanation.match(weight, name));
    }
}
