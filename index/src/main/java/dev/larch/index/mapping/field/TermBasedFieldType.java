package dev.larch.index.mapping.field;

import java.util.List;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.AutomatonQuery;
import org.apache.lucene.search.FuzzyQuery;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.PrefixQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.RegexpQuery;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.SortedSetSelector;
import org.apache.lucene.search.SortedSetSortField;
import org.apache.lucene.search.TermInSetQuery;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.TermRangeQuery;
import org.apache.lucene.search.WildcardQuery;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.automaton.Automaton;
import org.apache.lucene.util.automaton.Operations;
import org.apache.lucene.util.automaton.RegExp;
import org.jspecify.annotations.Nullable;

/** A field whose values are indexed as terms, and the queries that work on terms. */
public abstract class TermBasedFieldType extends FieldType {
    TermBasedFieldType(FieldDefinition definition) {
        super(definition);
    }

    @Override
    public boolean hasTerms() {
        return true;
    }

    /** The term that stands for a query value in the index. */
    public BytesRef indexedTerm(Object value) {
        return value instanceof BytesRef bytes ? bytes : LuceneFields.utf8(text(value));
    }

    @Override
    public Query termQuery(Object value, QueryScope scope) {
        return boosted(new TermQuery(term(value)));
    }

    @Override
    public Query caseInsensitiveTermQuery(Object value, QueryScope scope) {
        Term term = term(value);
        return boosted(automatonQuery(term, CaseFolding.literal(term.text()), null));
    }

    @Override
    public Query termsQuery(List<?> values, QueryScope scope) {
        requireIndexed();
        return new TermInSetQuery(name(), values.stream().map(this::indexedTerm).toList());
    }

    @Override
    public Query rangeQuery(RangeBounds bounds, QueryScope scope) {
        requireIndexed();
        BytesRef from = bounds.from() == null ? null : indexedTerm(bounds.from());
        BytesRef to = bounds.to() == null ? null : indexedTerm(bounds.to());
        return new TermRangeQuery(name(), from, to, bounds.includeFrom(), bounds.includeTo());
    }

    @Override
    public Query prefixQuery(
            String prefix, MultiTermQuery.@Nullable RewriteMethod rewrite, boolean ignoreCase, QueryScope scope) {
        PrefixField prefixes = prefixField();
        if (prefixes != null && !ignoreCase && prefixes.accepts(prefix)) {
            return prefixes.prefixQuery(prefix, rewrite, false, scope);
        }
        Term term = term(prefix);
        if (ignoreCase) {
            return automatonQuery(term, CaseFolding.prefix(term.text()), rewrite);
        }
        return new PrefixQuery(term, orConstantScore(rewrite));
    }

    @Override
    public Query wildcardQuery(
            String pattern, MultiTermQuery.@Nullable RewriteMethod rewrite, boolean ignoreCase, QueryScope scope) {
        requireIndexed();
        Term term = new Term(name(), normalizePattern(pattern));
        if (ignoreCase) {
            return automatonQuery(term, CaseFolding.wildcard(term.text()), rewrite);
        }
        return new WildcardQuery(term, Operations.DEFAULT_DETERMINIZE_WORK_LIMIT, orConstantScore(rewrite));
    }

    @Override
    public Query regexpQuery(
            String pattern,
            int syntaxFlags,
            boolean ignoreCase,
            int maxStates,
            MultiTermQuery.@Nullable RewriteMethod rewrite) {
        return new RegexpQuery(
                term(pattern),
                syntaxFlags,
                ignoreCase ? RegExp.CASE_INSENSITIVE : 0,
                RegexpQuery.DEFAULT_PROVIDER,
                maxStates,
                orConstantScore(rewrite));
    }

    @Override
    public Query fuzzyQuery(
            String text,
            int maxEdits,
            int prefixLength,
            int maxExpansions,
            boolean transpositions,
            MultiTermQuery.@Nullable RewriteMethod rewrite) {
        MultiTermQuery.RewriteMethod method =
                rewrite == null ? FuzzyQuery.defaultRewriteMethod(maxExpansions) : rewrite;
        return new FuzzyQuery(term(text), maxEdits, prefixLength, maxExpansions, transpositions, method);
    }

    /** Brings the literal parts of a wildcard pattern into the form that terms have. */
    private String normalizePattern(String pattern) {
        StringBuilder result = new StringBuilder();
        int start = 0;
        int index = 0;
        while (index < pattern.length()) {
            char symbol = pattern.charAt(index);
            int end = Math.min(pattern.length(), index + (symbol == '\\' ? 2 : 1));
            if (symbol == '*' || symbol == '?' || symbol == '\\') {
                result.append(normalizeLiteral(pattern.substring(start, index))).append(pattern, index, end);
                start = end;
            }
            index = end;
        }
        return result.append(normalizeLiteral(pattern.substring(start))).toString();
    }

    private String normalizeLiteral(String text) {
        return text.isEmpty() ? text : searchAnalyzer().normalize(name(), text).utf8ToString();
    }

    /** Lucene's sort on sorted-set doc values, which cannot put a given value in place of a missing one. */
    static @Nullable SortField sortOnOrdinals(FieldType field, boolean reverse, boolean max, @Nullable Object missing) {
        String place = missing == null ? "_last" : text(missing);
        if (!field.hasDocValues() || !(place.equals("_last") || place.equals("_first"))) {
            return null;
        }
        Object missingValue = place.equals("_last") == reverse ? SortField.STRING_FIRST : SortField.STRING_LAST;
        SortedSetSelector.Type selector = max ? SortedSetSelector.Type.MAX : SortedSetSelector.Type.MIN;
        return new SortedSetSortField(field.name(), reverse, selector, missingValue);
    }

    private Term term(Object value) {
        requireIndexed();
        return new Term(name(), indexedTerm(value));
    }

    private static Query automatonQuery(
            Term term, Automaton automaton, MultiTermQuery.@Nullable RewriteMethod rewrite) {
        return new AutomatonQuery(term, automaton, false, orConstantScore(rewrite));
    }

    private static MultiTermQuery.RewriteMethod orConstantScore(MultiTermQuery.@Nullable RewriteMethod rewrite) {
        return rewrite == null ? MultiTermQuery.CONSTANT_SCORE_BLENDED_REWRITE : rewrite;
    }
}
