package dev.larch.search.query.term;

import dev.larch.common.json.JsonFields;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.PatternQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.query.RewriteMethods;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** The {@code wildcard} query. */
public record WildcardSpec(
        String field, String pattern, @Nullable String rewrite, boolean ignoreCase) implements QuerySpec {
    public static QuerySpec parse(QueryClause clause) {
        String field = clause.enterField("value");
        JsonFields fields = clause.fields();
        return new WildcardSpec(
                field,
                clause.requiredString(fields.has("wildcard") ? "wildcard" : "value"),
                fields.string("rewrite"),
                fields.bool("case_insensitive", false));
    }

    @Override
    public Query toLucene(QueryContext context) {
        FieldType mapped = context.field(field);
        if (mapped == null) {
            return LuceneQueries.unmapped(field);
        }
        String normalized = mapped.isTokenized()
                ? PatternQueries.normalize(
                        pattern,
                        part -> mapped.searchAnalyzer().normalize(field, part).utf8ToString())
                : pattern;
        return PatternQueries.wildcard(mapped, normalized, RewriteMethods.parse(rewrite), ignoreCase, context);
    }
}
