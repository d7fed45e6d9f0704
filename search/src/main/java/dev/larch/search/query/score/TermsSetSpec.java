package dev.larch.search.query.score;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptSource;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.NumericFields;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QueryScripts;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.script.LeafScript;
import dev.larch.search.script.SearchScript;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.Explanation;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.IOFunction;
import org.jspecify.annotations.Nullable;

/** The {@code terms_set} query: a field or a script says for each document how many of the terms it must have. */
public record TermsSetSpec(
        String field,
        List<Object> terms,
        @Nullable String requiredField,
        @Nullable ScriptSource requiredScript) implements QuerySpec {

    public static QuerySpec parse(QueryClause clause) {
        String field = clause.enterField(null);
        JsonFields fields = clause.fields();
        String requiredField = fields.string("minimum_should_match_field");
        Json script = fields.get("minimum_should_match_script");
        if ((requiredField == null) == (script == null)) {
            throw LarchException.illegalArgument(
                    "[terms_set] needs one of [minimum_should_match_field] and [minimum_should_match_script]");
        }
        return new TermsSetSpec(
                field,
                fields.list("terms").stream().map(clause::scalar).toList(),
                requiredField,
                script == null ? null : ScriptSource.parse(script));
    }

    @Override
    public Query toLucene(QueryContext context) {
        FieldType mapped = context.field(field);
        if (mapped == null || terms.isEmpty()) {
            return LuceneQueries.none("No terms supplied for \"terms_set\" query.");
        }
        context.checkClauseCount(terms.size());
        List<Query> queries =
                terms.stream().map(term -> mapped.termQuery(term, context)).toList();
        Coverage coverage = new Coverage(
                queries, requiredScript == null ? fromField(context) : fromScript(requiredScript, context));
        return new RescoringQuery(LuceneQueries.combine(queries, BooleanClause.Occur.SHOULD), coverage, 0f);
    }

    private IOFunction<LeafReaderContext, Required> fromField(QueryContext context) {
        FieldType counts = context.field(Objects.requireNonNull(requiredField));
        if (counts == null) {
            throw context.error("failed to find minimum_should_match field [" + requiredField + "]");
        }
        NumericFields.check(counts, "minimum_should_match_field");
        return leaf -> {
            SortedNumericDocValues values = counts.numbers(leaf.reader());
            return document -> values.advanceExact(document) ? (Number) counts.toDouble(values.nextValue()) : null;
        };
    }

    private IOFunction<LeafReaderContext, Required> fromScript(ScriptSource source, QueryContext context) {
        SearchScript script = QueryScripts.compile(
                context, source.withParams(source.params().with("num_terms", terms.size())), ScriptContext.TERMS_SET);
        return leaf -> {
            LeafScript run = script.forLeaf(leaf);
            return document -> {
                run.setDocument(document);
                return (Number) run.run();
            };
        };
    }

    /** How many terms a document needs; with null, it does not match. */
    private interface Required {
        @Nullable
        Number of(int document) throws IOException;
    }

    /** Keeps the score of a document that has enough of the terms, and gives any other one below the minimum. */
    private record Coverage(List<Query> terms, IOFunction<LeafReaderContext, Required> required)
            implements RescoringQuery.Formula {
        @Override
        public boolean needsScore() {
            return true;
        }

        @Override
        public boolean boostsQuery() {
            return true;
        }

        @Override
        public IOFunction<LeafReaderContext, RescoringQuery.LeafFormula> prepare(IndexSearcher searcher)
                throws IOException {
            List<FilterCursor.Source> filters = new ArrayList<>();
            for (Query term : terms) {
                filters.add(new FilterCursor.Source(searcher, term));
            }
            return leaf -> {
                List<FilterCursor> cursors = new ArrayList<>();
                for (FilterCursor.Source filter : filters) {
                    cursors.add(filter.on(leaf));
                }
                return new LeafCoverage(cursors, required.apply(leaf));
            };
        }

        @Override
        public String describe(String query) {
            return "terms_set(" + query + ")";
        }
    }

    private record LeafCoverage(List<FilterCursor> terms, Required required) implements RescoringQuery.LeafFormula {
        @Override
        public float score(int document, float queryScore) throws IOException {
            int present = 0;
            for (FilterCursor term : terms) {
                present += term.matches(document) ? 1 : 0;
            }
            Number needed = required.of(document);
            return needed != null && present >= needed.longValue() ? queryScore : -1;
        }

        @Override
        public Explanation explain(int document, Explanation query) throws IOException {
            return score(document, 0) < 0 ? Explanation.noMatch("too few of the terms match", query) : query;
        }
    }
}
