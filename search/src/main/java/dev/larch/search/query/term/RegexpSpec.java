package dev.larch.search.query.term;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.text.Scalars;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.PatternQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.query.RewriteMethods;
import java.util.Locale;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.automaton.RegExp;
import org.jspecify.annotations.Nullable;

/** The {@code regexp} query; {@code syntax} holds Lucene's flags for the optional operators. */
public record RegexpSpec(
        String field,
        String pattern,
        int syntax,
        boolean ignoreCase,
        int maxStates,
        @Nullable String rewrite) implements QuerySpec {

    public static QuerySpec parse(QueryClause clause) {
        String field = clause.enterField("value");
        JsonFields fields = clause.fields();
        String names = fields.string("flags", "");
        int syntax = names.isEmpty() ? PatternQueries.ALL_SYNTAX : syntax(names);
        return new RegexpSpec(
                field,
                clause.requiredString("value"),
                fields.integer("flags_value", syntax) & PatternQueries.ALL_SYNTAX,
                fields.bool("case_insensitive", false),
                PatternQueries.maxStates(fields),
                fields.string("rewrite"));
    }

    /** Reads flags such as {@code INTERSECTION|COMPLEMENT}. */
    public static int syntax(String names) {
        int syntax = RegExp.NONE;
        for (String name : Scalars.splitCommas(names.replace('|', ','))) {
            syntax |= switch (name.toUpperCase(Locale.ROOT)) {
                case "ALL" -> PatternQueries.ALL_SYNTAX;
                case "NONE" -> RegExp.NONE;
                case "INTERSECTION" -> RegExp.INTERSECTION;
                case "COMPLEMENT" -> PatternQueries.ALL_SYNTAX & ~RegExp.ALL;
                case "EMPTY" -> RegExp.EMPTY;
                case "ANYSTRING" -> RegExp.ANYSTRING;
                case "INTERVAL" -> RegExp.INTERVAL;
                default -> throw LarchException.illegalArgument("Unknown regexp flag [" + name + "]");
            };
        }
        return syntax;
    }

    @Override
    public Query toLucene(QueryContext context) {
        PatternQueries.checkRegexp(pattern, context);
        FieldType mapped = context.field(field);
        return mapped == null
                ? LuceneQueries.unmapped(field)
                : mapped.regexpQuery(pattern, syntax, ignoreCase, maxStates, RewriteMethods.parse(rewrite));
    }
}
