package dev.larch.search.highlight;

import dev.larch.search.query.text.PhrasePrefixQuery;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.lucene.index.Term;
import org.apache.lucene.queries.intervals.IntervalQuery;
import org.apache.lucene.queries.spans.SpanQuery;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.FieldExistsQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.MultiPhraseQuery;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.PhraseQuery;
import org.apache.lucene.search.PointRangeQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.SynonymQuery;
import org.apache.lucene.search.TermInSetQuery;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefIterator;
import org.apache.lucene.util.automaton.ByteRunAutomaton;

/**
 * Reduces any query to the clauses that can match text: terms, phrases, spans and term patterns. Highlighters then
 * need to know nothing about joins, function scores and other wrappers.
 */
final class QueryLeaves extends QueryVisitor {
    private static final int MAX_LISTED_TERMS = 1024;

    private final IndexSearcher searcher;
    private final Predicate<String> fields;
    private final Map<Query, Float> leaves;
    private final Set<Query> expanding;
    private final float boost;

    private QueryLeaves(
            IndexSearcher searcher,
            Predicate<String> fields,
            Map<Query, Float> leaves,
            Set<Query> expanding,
            float boost) {
        this.searcher = searcher;
        this.fields = fields;
        this.leaves = leaves;
        this.expanding = expanding;
        this.boost = boost;
    }

    /** The clauses on the given fields with their boosts, in the order of the query. */
    static Map<Query, Float> of(Query query, IndexSearcher searcher, Predicate<String> fields) {
        Map<Query, Float> leaves = new LinkedHashMap<>();
        query.visit(new QueryLeaves(searcher, fields, leaves, new HashSet<>(), 1));
        return leaves;
    }

    static Query anyOf(Map<Query, Float> leaves) {
        BooleanQuery.Builder any = new BooleanQuery.Builder();
        leaves.forEach((leaf, boost) -> any.add(boost == 1 ? leaf : new BoostQuery(leaf, boost), Occur.SHOULD));
        return any.build();
    }

    @Override
    public boolean acceptField(String field) {
        return fields.test(field);
    }

    @Override
    public QueryVisitor getSubVisitor(Occur occur, Query parent) {
        if (occur == Occur.MUST_NOT) {
            return EMPTY_VISITOR;
        }
        if (parent instanceof BooleanQuery bool) {
            // Lucene would visit the clauses in no order, and the order decides which tag a clause gets.
            bool.clauses().stream()
                    .filter(clause -> !clause.isProhibited())
                    .forEach(clause -> clause.query().visit(this));
            return EMPTY_VISITOR;
        }
        if (parent instanceof PhrasePrefixQuery && expand(parent)) {
            return EMPTY_VISITOR;
        }
        if (isPositional(parent)) {
            add(parent);
            return EMPTY_VISITOR;
        }
        return parent instanceof BoostQuery boosted
                ? new QueryLeaves(searcher, fields, leaves, expanding, boost * boosted.getBoost())
                : this;
    }

    @Override
    public void consumeTerms(Query query, Term... terms) {
        if (query instanceof TermQuery || query instanceof SynonymQuery || !expand(query)) {
            for (Term term : terms) {
                add(new TermQuery(term));
            }
        }
    }

    @Override
    public void consumeTermsMatching(Query query, String field, Supplier<ByteRunAutomaton> automaton) {
        if (query instanceof TermInSetQuery set && set.getTermsCount() <= MAX_LISTED_TERMS) {
            addTerms(set);
        } else if (query instanceof MultiTermQuery || query instanceof IntervalQuery || !expand(query)) {
            add(query);
        }
    }

    @Override
    public void visitLeaf(Query query) {
        switch (query) {
            case MatchAllDocsQuery _, MatchNoDocsQuery _, PointRangeQuery _, FieldExistsQuery _ -> {}
            default -> expand(query);
        }
    }

    private static boolean isPositional(Query query) {
        return query instanceof PhraseQuery || query instanceof MultiPhraseQuery || query instanceof SpanQuery;
    }

    private void addTerms(TermInSetQuery set) {
        try {
            BytesRefIterator terms = set.getBytesRefIterator();
            for (BytesRef term = terms.next(); term != null; term = terms.next()) {
                add(new TermQuery(new Term(set.getField(), BytesRef.deepCopyOf(term))));
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private void add(Query leaf) {
        leaves.merge(leaf, boost, Math::max);
    }

    /**
     * Visits what a query becomes once it has seen the index, such as a phrase with a prefix, if that differs. That may be
     * a wrapper which visits the query again, and then it counts as it stands.
     */
    private boolean expand(Query query) {
        if (!expanding.add(query)) {
            return false;
        }
        try {
            Query rewritten = query.rewrite(searcher);
            if (rewritten.getClass() == query.getClass()) {
                return false;
            }
            rewritten.visit(this);
            return true;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        } finally {
            expanding.remove(query);
        }
    }
}
