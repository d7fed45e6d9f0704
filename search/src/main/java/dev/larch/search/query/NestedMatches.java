package dev.larch.search.query;

import dev.larch.index.mapping.Mapping;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.IndexOrDocValuesQuery;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.PhraseQuery;
import org.apache.lucene.search.PointRangeQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermQuery;

/** Tells the queries that cannot match a nested object, and so need no filter to keep those out. */
final class NestedMatches {
    private NestedMatches() {}

    static boolean arePossible(Query query, Mapping mapping) {
        return switch (query) {
            case MatchNoDocsQuery _ -> false;
            case TermQuery term -> inNested(term.getTerm().field(), mapping);
            case PhraseQuery phrase -> phrase.getField() == null || inNested(phrase.getField(), mapping);
            case MultiTermQuery terms -> inNested(terms.getField(), mapping);
            case PointRangeQuery range -> inNested(range.getField(), mapping);
            case IndexOrDocValuesQuery either -> arePossible(either.getIndexQuery(), mapping);
            case BoostQuery boosted -> arePossible(boosted.getQuery(), mapping);
            case ConstantScoreQuery constant -> arePossible(constant.getQuery(), mapping);
            case BooleanQuery bool
            when bool.clauses().stream().anyMatch(BooleanClause::isRequired) ->
                bool.clauses().stream()
                        .filter(BooleanClause::isRequired)
                        .allMatch(clause -> arePossible(clause.query(), mapping));
            case BooleanQuery bool ->
                bool.getClauses(BooleanClause.Occur.SHOULD).stream().anyMatch(clause -> arePossible(clause, mapping));
            default -> true;
        };
    }

    /** Metadata fields such as {@code _id} may be in every document of a block. */
    private static boolean inNested(String field, Mapping mapping) {
        return mapping.field(field) == null || mapping.isMetaField(field) || mapping.nestedParent(field) != null;
    }
}
