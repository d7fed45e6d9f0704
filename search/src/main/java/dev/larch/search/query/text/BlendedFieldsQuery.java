package dev.larch.search.query.text;

import dev.larch.search.query.LuceneQueries;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.TermState;
import org.apache.lucene.index.TermStates;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.DisjunctionMaxQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.util.IOSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Searches terms in several fields as if those were one: every term is scored with the highest document frequency
 * among them, so that a word is not prized in the field where it happens to be rare.
 */
final class BlendedFieldsQuery extends Query {
    private final List<BoostedTerm> terms;
    private final float tieBreaker;

    BlendedFieldsQuery(List<BoostedTerm> terms, float tieBreaker) {
        this.terms = terms;
        this.tieBreaker = tieBreaker;
    }

    @Override
    public Query rewrite(IndexSearcher searcher) throws IOException {
        List<TermStates> states = new ArrayList<>();
        NavigableSet<Integer> frequencies = new TreeSet<>();
        for (BoostedTerm term : terms) {
            states.add(TermStates.build(searcher, term.term(), true));
            frequencies.add(states.getLast().docFreq());
        }
        List<Query> queries = new ArrayList<>();
        for (int index = 0; index < terms.size(); index++) {
            BoostedTerm term = terms.get(index);
            TermStates own = states.get(index);
            if (own.docFreq() > 0) {
                // Each step down in frequency counts one more, so that the field where the term is most usual wins.
                int blended = frequencies.last()
                        + frequencies.tailSet(own.docFreq(), false).size();
                int possible = searcher.getIndexReader().getDocCount(term.term().field());
                own = withFrequency(searcher, own, Math.min(blended, possible));
            }
            queries.add(LuceneQueries.boosted(new TermQuery(term.term(), own), term.boost()));
        }
        return new DisjunctionMaxQuery(queries, tieBreaker);
    }

    private static TermStates withFrequency(IndexSearcher searcher, TermStates states, int frequency)
            throws IOException {
        TermStates changed = new TermStates(searcher.getTopReaderContext());
        for (LeafReaderContext leaf : searcher.getLeafContexts()) {
            IOSupplier<TermState> supplier = states.get(leaf);
            TermState state = supplier == null ? null : supplier.get();
            if (state != null) {
                changed.register(state, leaf.ord);
            }
        }
        changed.accumulateStatistics(frequency, Math.max(frequency, states.totalTermFreq()));
        return changed;
    }

    @Override
    public void visit(QueryVisitor visitor) {
        QueryVisitor optional = visitor.getSubVisitor(BooleanClause.Occur.SHOULD, this);
        terms.forEach(term -> new TermQuery(term.term()).visit(optional));
    }

    @Override
    public String toString(String defaultField) {
        return terms.stream()
                .map(term -> term.term() + (term.boost() == 1 ? "" : "^" + term.boost()))
                .collect(Collectors.joining(", ", "blended(terms:[", "])"));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BlendedFieldsQuery that && terms.equals(that.terms) && tieBreaker == that.tieBreaker;
    }

    @Override
    public int hashCode() {
        return Objects.hash(classHash(), terms, tieBreaker);
    }

    record BoostedTerm(Term term, float boost) {}
}
