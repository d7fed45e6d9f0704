package dev.larch.search.query.term;

import dev.larch.common.json.JsonFields;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.query.Fuzziness;
import dev.larch.search.query.FuzzyOptions;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.util.Objects;
import org.apache.lucene.search.Query;

/** The {@code fuzzy} query. */
public record FuzzySpec(String field, String text, Fuzziness fuzziness, FuzzyOptions options) implements QuerySpec {
    public static QuerySpec parse(QueryClause clause) {
        String field = clause.enterField("value");
        JsonFields fields = clause.fields();
        return new FuzzySpec(
                field,
                clause.requiredString(fields.has("term") ? "term" : "value"),
                Objects.requireNonNullElse(Fuzziness.read(fields), Fuzziness.AUTO),
                FuzzyOptions.parse(fields, "prefix_length", "max_expansions", "transpositions", "rewrite"));
    }

    @Override
    public Query toLucene(QueryContext context) {
        FieldType mapped = context.field(field);
        return mapped == null ? LuceneQueries.unmapped(field) : options.query(mapped, text, fuzziness, context);
    }
}
