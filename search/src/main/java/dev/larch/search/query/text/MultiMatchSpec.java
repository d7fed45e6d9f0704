package dev.larch.search.query.text;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.text.Scalars;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.util.List;
import org.apache.lucene.search.Query;

/** The {@code multi_match} query; {@code lenientGiven} says whether the request set that option. */
public record MultiMatchSpec(
        SearchFields fields,
        String text,
        MultiMatchType type,
        MatchOptions options,
        boolean lenientGiven,
        float tieBreaker,
        ZeroTerms zeroTerms)
        implements QuerySpec {

    public static QuerySpec parse(QueryClause clause) {
        JsonFields fields = clause.fields();
        MultiMatchType type = MultiMatchType.read(fields);
        MatchOptions options = MatchOptions.parse(clause);
        Json text = fields.get("query");
        if (text == null) {
            throw LarchException.parsing("No text specified for multi_match query");
        }
        String forType = " for type [" + Scalars.nameOf(type) + "]";
        boolean exact = type == MultiMatchType.CROSS_FIELDS
                || type == MultiMatchType.PHRASE
                || type == MultiMatchType.PHRASE_PREFIX;
        if (exact && options.fuzziness() != null) {
            throw LarchException.parsing("Fuzziness not allowed" + forType);
        }
        if (type == MultiMatchType.BOOL_PREFIX && (options.slop() != 0 || options.cutoffFrequency() != null)) {
            throw LarchException.parsing(
                    "[" + (options.slop() != 0 ? "slop" : "cutoff_frequency") + "] not allowed" + forType);
        }
        return new MultiMatchSpec(
                SearchFields.parse(fields.strings("fields")),
                clause.scalar(text).toString(),
                type,
                options,
                fields.has("lenient"),
                type.tieBreaker(fields),
                fields.choice("zero_terms_query", ZeroTerms.NONE));
    }

    @Override
    public Query toLucene(QueryContext context) {
        SearchFields searched = fields.orDefaults(context);
        List<SearchFields.Target> targets = searched.resolve(context, null);
        if (targets.isEmpty()) {
            return LuceneQueries.unmapped(String.join(", ", searched.patterns().keySet()));
        }
        MatchOptions used = searched.isEveryField() && !lenientGiven ? options.asLenient() : options;
        return zeroTerms.orElse(type.match(context, targets, text, used, tieBreaker, zeroTerms));
    }
}
