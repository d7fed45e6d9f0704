package dev.larch.search.query.text;

import dev.larch.common.error.LarchException;
import dev.larch.index.analysis.IndexAnalyzers;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.mapping.field.RangeBounds;
import dev.larch.search.query.ExistsSpec;
import dev.larch.search.query.Fuzziness;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.PatternQueries;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySettings;
import dev.larch.search.query.RewriteMethods;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.apache.lucene.queryparser.classic.ParseException;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.queryparser.classic.Token;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** Lucene's query syntax, with each part built as the mapping says. A null field means the default fields. */
final class QueryStringParser extends QueryParser {
    private static final String EXISTS = "_exists_";
    /** Stands for a tilde with no number; no real distance is as large. */
    private static final float DEFAULT_FUZZINESS = 3;

    private final QueryStringSpec spec;
    private final QueryContext context;
    private final SearchFields defaults;
    private final MatchOptions options;
    private final PartialWords partial;
    private final MultiTermQuery.@Nullable RewriteMethod rewrite;

    QueryStringParser(QueryStringSpec spec, QueryContext context) {
        super(null, IndexAnalyzers.keyword());
        this.spec = spec;
        this.context = context;
        this.defaults = spec.options().fields().orDefaults(context);
        this.options = spec.options().wordsOn(context);
        this.partial = new PartialWords(context, options, spec.options().lowercaseExpanded());
        this.rewrite = RewriteMethods.parse(spec.rewrite());
        setDefaultOperator(options.allWords() ? Operator.AND : Operator.OR);
        setPhraseSlop(spec.phraseSlop());
        setSplitOnWhitespace(false);
    }

    private SearchFields fields(@Nullable String field) {
        return field == null ? defaults : SearchFields.of(field);
    }

    private Query unmapped(@Nullable String field) {
        return LuceneQueries.unmapped(String.join(", ", fields(field).patterns().keySet()));
    }

    private @Nullable Query onEach(@Nullable String field, Function<FieldType, @Nullable Query> builder) {
        List<SearchFields.Target> targets = fields(field).resolve(context, null);
        return targets.isEmpty() ? unmapped(field) : partial.onEach(targets, spec.tieBreaker(), builder);
    }

    @Override
    protected @Nullable Query getFieldQuery(@Nullable String field, String text, boolean quoted) {
        if (quoted) {
            return getFieldQuery(field, text, getPhraseSlop());
        }
        if (EXISTS.equals(field)) {
            return new ExistsSpec(text).toLucene(context);
        }
        boolean comparison = field != null && text.length() > 1 && (text.startsWith(">") || text.startsWith("<"));
        if (comparison) {
            boolean inclusive = text.charAt(1) == '=' && text.length() > 2;
            String bound = text.substring(inclusive ? 2 : 1);
            return text.startsWith(">")
                    ? getRangeQuery(field, bound, null, inclusive, true)
                    : getRangeQuery(field, null, bound, true, inclusive);
        }
        FieldType zoned = field == null || spec.zone() == null ? null : context.field(field);
        if (zoned != null && zoned.dateUnit() != null) {
            return getRangeQuery(field, text, text, true, true);
        }
        List<SearchFields.Target> targets = fields(field).resolve(context, null);
        return targets.isEmpty()
                ? unmapped(field)
                : spec.type().match(context, targets, text, options, spec.tieBreaker(), null);
    }

    @Override
    protected @Nullable Query getFieldQuery(@Nullable String field, String text, int slop) {
        if (EXISTS.equals(field)) {
            return new ExistsSpec(text).toLucene(context);
        }
        List<SearchFields.Target> targets =
                fields(field).resolve(context, spec.options().quoteFieldSuffix());
        if (targets.isEmpty()) {
            return unmapped(field);
        }
        MatchOptions phrase =
                options.forPhrase(spec.quoteAnalyzer() == null ? options.analyzer() : spec.quoteAnalyzer(), slop);
        return MultiMatchType.PHRASE.match(context, targets, text, phrase, spec.tieBreaker(), null);
    }

    @Override
    protected @Nullable Query getRangeQuery(
            @Nullable String field,
            @Nullable String from,
            @Nullable String to,
            boolean includeFrom,
            boolean includeTo) {
        return onEach(field, mapped -> {
            RangeBounds bounds = new RangeBounds(
                    from == null ? null : partial.normalize(mapped, from),
                    to == null ? null : partial.normalize(mapped, to),
                    includeFrom,
                    includeTo,
                    null,
                    spec.zone(),
                    RangeBounds.Relation.INTERSECTS);
            return PatternQueries.range(mapped, bounds, context);
        });
    }

    @Override
    protected float getFuzzyDistance(Token tilde, String text) {
        return tilde.image.length() == 1
                ? DEFAULT_FUZZINESS
                : Fuzziness.parse(tilde.image.substring(1)).edits(text);
    }

    @Override
    protected @Nullable Query getFuzzyQuery(@Nullable String field, String text, float distance) {
        Fuzziness fuzziness =
                distance == DEFAULT_FUZZINESS ? spec.fuzziness() : Fuzziness.parse(Float.toString(distance));
        return onEach(field, mapped -> partial.fuzzy(mapped, text, fuzziness));
    }

    @Override
    protected @Nullable Query getPrefixQuery(@Nullable String field, String text) {
        return onEach(
                field, mapped -> partial.prefix(mapped, text, spec.options().analyzeWildcard(), rewrite));
    }

    @Override
    protected @Nullable Query getWildcardQuery(@Nullable String field, String pattern) throws ParseException {
        if (pattern.equals("*")) {
            SearchFields searched = fields(field);
            if (searched.isEveryField() || searched.patterns().containsKey(MetaFields.ALL)) {
                return LuceneQueries.all();
            }
            return field == null
                    ? onEach(null, mapped -> new ExistsSpec(mapped.name()).toLucene(context))
                    : new ExistsSpec(field).toLucene(context);
        }
        if (!spec.allowLeadingWildcard() && (pattern.startsWith("*") || pattern.startsWith("?"))) {
            throw new ParseException("'*' or '?' not allowed as first character in WildcardQuery");
        }
        return onEach(
                field,
                mapped -> PatternQueries.wildcard(
                        mapped,
                        PatternQueries.normalize(pattern, part -> partial.normalize(mapped, part)),
                        rewrite,
                        false,
                        context));
    }

    @Override
    protected @Nullable Query getRegexpQuery(@Nullable String field, String pattern) {
        int limit = QuerySettings.MAX_REGEX_LENGTH.get(context.schema().settings());
        if (pattern.length() > limit) {
            throw LarchException.illegalArgument("The length of regex [" + pattern.length()
                    + "] used in the [query_string] has exceeded the allowed maximum of [" + limit
                    + "]. This maximum can be set by changing the [index.max_regex_length] index level setting.");
        }
        return onEach(field, mapped -> {
            context.checkExpensive("regexp");
            String cased = Boolean.TRUE.equals(partial.lowercase()) ? pattern.toLowerCase(Locale.ROOT) : pattern;
            return mapped.regexpQuery(cased, PatternQueries.ALL_SYNTAX, false, spec.maxDeterminizedStates(), rewrite);
        });
    }

    @Override
    protected @Nullable Query getBooleanQuery(List<BooleanClause> clauses) throws ParseException {
        context.checkClauseCount(clauses.size());
        Query query = super.getBooleanQuery(clauses);
        return query == null ? null : LuceneQueries.completeNegative(query);
    }
}
