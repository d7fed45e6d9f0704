package dev.larch.search.query.text;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.MatchNoneSpec;
import dev.larch.search.query.MinimumShouldMatch;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.util.List;
import org.apache.lucene.search.Query;

/** The {@code match}, {@code match_phrase}, {@code match_phrase_prefix} and {@code match_bool_prefix} queries. */
public record MatchSpec(String field, String text, MatchType type, MatchOptions options, ZeroTerms zeroTerms)
        implements QuerySpec {

    public static QuerySpec parse(QueryClause clause, MatchType type) {
        String field = clause.enterField("query");
        JsonFields fields = clause.fields();
        List<String> refused = switch (type) {
            case BOOLEAN -> List.of("slop");
            case BOOL_PREFIX, WILDCARD_PREFIX -> List.of("slop", "cutoff_frequency");
            case PHRASE, PHRASE_PREFIX ->
                List.of("operator", "minimum_should_match", "fuzziness", "prefix_length", "cutoff_frequency");
        };
        for (String key : refused) {
            if (fields.has(key)) {
                throw clause.unsupported(key);
            }
        }
        Json text = fields.get("query");
        MatchOptions options = MatchOptions.parse(clause);
        ZeroTerms zeroTerms = fields.choice("zero_terms_query", ZeroTerms.NONE);
        if (text == null) {
            clause.finish(MatchNoneSpec.INSTANCE);
            throw LarchException.parsing("No text specified for text query");
        }
        return new MatchSpec(field, clause.scalar(text).toString(), type, options, zeroTerms);
    }

    @Override
    public Query toLucene(QueryContext context) {
        FieldType mapped = context.field(field);
        if (mapped == null) {
            return LuceneQueries.none("unmapped field [" + field + "]");
        }
        Query query = zeroTerms.orElse(new TextMatcher(context, mapped, options).match(type, text));
        return MinimumShouldMatch.apply(query, options.minimumShouldMatch());
    }
}
