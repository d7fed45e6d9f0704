package dev.larch.search.query.text;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.search.query.Fuzziness;
import dev.larch.search.query.MinimumShouldMatch;
import dev.larch.search.query.PatternQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.queryparser.classic.QueryParserBase;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** The {@code query_string} query, in Lucene's query syntax. */
public record QueryStringSpec(
        String text,
        SyntaxOptions options,
        MultiMatchType type,
        float tieBreaker,
        @Nullable String quoteAnalyzer,
        int phraseSlop,
        Fuzziness fuzziness,
        boolean allowLeadingWildcard,
        int maxDeterminizedStates,
        @Nullable String rewrite,
        @Nullable ZoneId zone)
        implements QuerySpec {

    public static QuerySpec parse(QueryClause clause) {
        JsonFields fields = clause.fields();
        String text = fields.string("query");
        if (text == null) {
            throw clause.error("must be provided with a [query]");
        }
        List<String> searched = fields.strings("fields");
        String defaultField = fields.string("default_field");
        if (defaultField != null && !searched.isEmpty()) {
            throw LarchException.validation(
                    "[query_string] cannot use [fields] parameter in conjunction with [default_field]");
        }
        for (String ignored : List.of("enable_position_increments", "use_dis_max", "split_on_whitespace")) {
            fields.raw(ignored);
        }
        MultiMatchType type = MultiMatchType.read(fields);
        String zone = fields.string("time_zone");
        return new QueryStringSpec(
                fields.bool("escape", false) ? QueryParserBase.escape(text) : text,
                SyntaxOptions.parse(fields, defaultField == null ? searched : List.of(defaultField), "fuzzy_rewrite"),
                type,
                type.tieBreaker(fields),
                fields.string("quote_analyzer"),
                MatchOptions.slop(fields, "phrase_slop"),
                Objects.requireNonNullElse(Fuzziness.read(fields), Fuzziness.AUTO),
                fields.bool("allow_leading_wildcard", true),
                PatternQueries.maxStates(fields),
                fields.string("rewrite"),
                zone == null ? null : ZoneId.of(zone));
    }

    @Override
    public Query toLucene(QueryContext context) {
        if (text.isBlank()) {
            return ZeroTerms.NONE.orElse(null);
        }
        SyntaxOptions.checkNesting(text);
        for (String analyzer : new String[] {options.words().analyzer(), quoteAnalyzer}) {
            if (analyzer != null) {
                context.analyzer(analyzer, "query_string");
            }
        }
        try {
            Query query = new QueryStringParser(this, context).parse(text);
            return query instanceof BooleanQuery bool && bool.clauses().isEmpty()
                    ? ZeroTerms.NONE.orElse(null)
                    : MinimumShouldMatch.apply(query, options.minimumShouldMatch());
        } catch (org.apache.lucene.queryparser.classic.ParseException failure) {
            throw context.error(
                    "Failed to parse query [" + text + "]",
                    ErrorCode.PARSE.error(String.valueOf(failure.getMessage())));
        }
    }
}
