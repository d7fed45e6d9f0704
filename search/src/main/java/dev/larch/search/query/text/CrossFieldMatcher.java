package dev.larch.search.query.text;

import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.DisjunctionMaxQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.util.BytesRef;

/** Turns text into a query on several fields that share an analyzer, word by word, as if they were one field. */
final class CrossFieldMatcher extends TextMatcher {
    private final List<SearchFields.Target> targets;
    private final float tieBreaker;

    CrossFieldMatcher(QueryContext context, List<SearchFields.Target> targets, MatchOptions options, float tieBreaker) {
        super(context, targets.getFirst().field(), options);
        this.targets = targets;
        this.tieBreaker = tieBreaker;
    }

    @Override
    Query anyOf(List<BytesRef> terms) {
        List<BlendedFieldsQuery.BoostedTerm> blended = new ArrayList<>();
        List<Query> others = new ArrayList<>();
        for (SearchFields.Target target : targets) {
            for (BytesRef word : terms) {
                Query query = term(target.field(), word);
                float boost = target.boost();
                if (query instanceof BoostQuery boosted) {
                    boost *= boosted.getBoost();
                    query = boosted.getQuery();
                }
                if (query instanceof TermQuery plain) {
                    blended.add(new BlendedFieldsQuery.BoostedTerm(plain.getTerm(), boost));
                } else {
                    others.add(LuceneQueries.boosted(query, boost));
                }
            }
        }
        if (!blended.isEmpty()) {
            others.add(new BlendedFieldsQuery(blended, tieBreaker));
        }
        return Objects.requireNonNull(LuceneQueries.bestOf(others, tieBreaker));
    }

    @Override
    Query synonymPhrase(List<AnalyzedText.Slot> path) {
        List<Query> phrases = targets.stream()
                .map(target -> LuceneQueries.boosted(
                        guarded(target.field(), options.lenient(), () -> Phrases.phrase(target.field(), path, 0)),
                        target.boost()))
                .toList();
        return new DisjunctionMaxQuery(phrases, tieBreaker);
    }
}
