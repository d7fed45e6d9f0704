package dev.larch.search.query.text;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.MinimumShouldMatch;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.index.Term;
import org.apache.lucene.queries.CommonTermsQuery;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** The deprecated {@code common} query, which lets frequent words only add to the score of rare ones. */
public record CommonTermsSpec(
        String field, String text, @Nullable String analyzer, float cutoffFrequency, Group rare, Group frequent)
        implements QuerySpec {

    public static QuerySpec parse(QueryClause clause) {
        RequestScope.warn("Deprecated field [common] used, replaced by [[match] query which can efficiently skip"
                + " blocks of documents if the total number of hits is not tracked]");
        String field = clause.enterField("query");
        JsonFields fields = clause.fields();
        fields.raw("disable_coord");
        Json rule = fields.get("minimum_should_match");
        JsonFields rules = (rule instanceof JsonObject both ? both : JsonObject.of("low_freq", rule)).fields("common");
        Group rare = new Group(MatchOptions.requiresAll(fields, "low_freq_operator"), rules.string("low_freq"));
        Group frequent = new Group(MatchOptions.requiresAll(fields, "high_freq_operator"), rules.string("high_freq"));
        rules.finish(clause::unsupported);
        return new CommonTermsSpec(
                field,
                clause.requiredString("query"),
                fields.string("analyzer"),
                fields.floatValue("cutoff_frequency", 0.01f),
                rare,
                frequent);
    }

    @Override
    public Query toLucene(QueryContext context) {
        FieldType mapped = context.field(field);
        if (mapped == null) {
            return LuceneQueries.unmapped(field);
        }
        Analyzer used = analyzer == null ? mapped.searchAnalyzer() : context.analyzer(analyzer, "common");
        List<Term> terms = AnalyzedText.of(used, mapped.name(), text, context).words().stream()
                .map(word -> new Term(mapped.name(), word.term()))
                .toList();
        context.checkClauseCount(terms.size());
        return query(terms, cutoffFrequency, rare, frequent);
    }

    static Query query(List<Term> terms, float cutoffFrequency, Group rare, Group frequent) {
        rare.required(terms.size());
        frequent.required(terms.size());
        CommonTermsQuery query = new GroupedTermsQuery(cutoffFrequency, rare, frequent);
        terms.forEach(query::add);
        return query;
    }

    /** How many of the rare words, or of the frequent ones, must match. */
    public record Group(boolean all, @Nullable String minimumShouldMatch) {
        int required(int count) {
            return minimumShouldMatch == null ? 0 : MinimumShouldMatch.required(count, minimumShouldMatch);
        }

        BooleanClause.Occur occur() {
            return all ? BooleanClause.Occur.MUST : BooleanClause.Occur.SHOULD;
        }
    }

    private static final class GroupedTermsQuery extends CommonTermsQuery {
        private final Group rare;
        private final Group frequent;

        GroupedTermsQuery(float cutoffFrequency, Group rare, Group frequent) {
            super(frequent.occur(), rare.occur(), cutoffFrequency);
            this.rare = rare;
            this.frequent = frequent;
        }

        @Override
        protected int calcLowFreqMinimumNumberShouldMatch(int count) {
            return rare.required(count);
        }

        @Override
        protected int calcHighFreqMinimumNumberShouldMatch(int count) {
            return frequent.required(count);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof GroupedTermsQuery that
                    && super.equals(other)
                    && rare.equals(that.rare)
                    && frequent.equals(that.frequent);
        }

        @Override
        public int hashCode() {
            return Objects.hash(super.hashCode(), rare, frequent);
        }
    }
}
