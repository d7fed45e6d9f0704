package dev.larch.search.query.text;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.query.Fuzziness;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.PatternQueries;
import dev.larch.search.query.QueryContext;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** The prefix and fuzzy terms of the two query syntaxes, which are normalized and not split into words. */
record PartialWords(
        QueryContext context,
        MatchOptions options,
        @Nullable Boolean lowercase) {
    String normalize(FieldType field, String text) {
        if (lowercase != null && field.hasTerms()) {
            return lowercase ? text.toLowerCase(Locale.ROOT) : text;
        }
        return TextMatcher.analyzerFor(field, false, options, context)
                .normalize(field.name(), text)
                .utf8ToString();
    }

    /** The best of the queries that the builder gives for each field; it may give null. */
    @Nullable
    Query onEach(List<SearchFields.Target> targets, float tieBreaker, Function<FieldType, @Nullable Query> builder) {
        List<Query> queries = new ArrayList<>();
        for (SearchFields.Target target : targets) {
            Query query;
            try {
                query = builder.apply(target.field());
            } catch (LarchException | IllegalArgumentException | DateTimeException failure) {
                query = TextMatcher.guarded(target.field(), options.lenient(), () -> {
                    throw failure;
                });
            }
            if (query != null) {
                queries.add(LuceneQueries.boosted(query, target.boost()));
            }
        }
        return LuceneQueries.bestOf(queries, tieBreaker);
    }

    Query fuzzy(FieldType field, String text, Fuzziness fuzziness) {
        return options.fuzzy().query(field, normalize(field, text), fuzziness, context);
    }

    /** With {@code analyze}, the text is split into words, of which the last is the prefix. */
    @Nullable
    Query prefix(FieldType field, String text, boolean analyze, MultiTermQuery.@Nullable RewriteMethod rewrite) {
        if (!analyze || !field.isTokenized()) {
            return PatternQueries.prefix(field, normalize(field, text), rewrite, false, context);
        }
        return new TextMatcher(context, field, options).match(MatchType.WILDCARD_PREFIX, text);
    }
}
