package dev.larch.search.query.term;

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
import java.util.List;
import java.util.Objects;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.sandbox.search.CoveringQuery;
import org.apache.lucene.search.DoubleValues;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.LongValuesSource;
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
        return new CoveringQuery(
                queries,
                new Required(requiredScript == null ? fromField(context) : fromScript(requiredScript, context)));
    }

    private IOFunction<LeafReaderContext, Count> fromField(QueryContext context) {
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

    private IOFunction<LeafReaderContext, Count> fromScript(ScriptSource source, QueryContext context) {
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
    private interface Count {
        @Nullable
        Number of(int document) throws IOException;
    }

    private static final class Required extends LongValuesSource {
        private final IOFunction<LeafReaderContext, Count> leaves;

        Required(IOFunction<LeafReaderContext, Count> leaves) {
            this.leaves = leaves;
        }

        @Override
        public org.apache.lucene.search.LongValues getValues(LeafReaderContext leaf, DoubleValues scores)
                throws IOException {
            Count count = leaves.apply(leaf);
            return new org.apache.lucene.search.LongValues() {
                private long required;

                @Override
                public boolean advanceExact(int document) throws IOException {
                    Number found = count.of(document);
                    required = found == null ? 0 : found.longValue();
                    return found != null;
                }

                @Override
                public long longValue() {
                    return required;
                }
            };
        }

        @Override
        public boolean needsScores() {
            return false;
        }

        @Override
        public LongValuesSource rewrite(IndexSearcher searcher) {
            return this;
        }

        @Override
        public boolean isCacheable(LeafReaderContext leaf) {
            return false;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return this == other;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(this);
        }

        @Override
        public String toString() {
            return "per document";
        }
    }
}
