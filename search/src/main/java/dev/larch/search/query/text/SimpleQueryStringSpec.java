package dev.larch.search.query.text;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonNumber;
import dev.larch.common.text.Scalars;
import dev.larch.index.analysis.IndexAnalyzers;
import dev.larch.search.query.Fuzziness;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.MinimumShouldMatch;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.lucene.queryparser.simple.SimpleQueryParser;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** The {@code simple_query_string} query, whose syntax has no errors. {@code flags} are the operators that are on. */
public record SimpleQueryStringSpec(String text, SyntaxOptions options, int flags) implements QuerySpec {
    private static final int ALL_FLAGS = -1;

    public static QuerySpec parse(QueryClause clause) {
        JsonFields fields = clause.fields();
        String text = fields.string("query");
        if (text == null) {
            throw clause.error("query text missing");
        }
        Json flags = fields.get("flags");
        return new SimpleQueryStringSpec(
                text,
                SyntaxOptions.parse(fields, fields.strings("fields"), null),
                switch (flags) {
                    case null -> ALL_FLAGS;
                    case JsonNumber number -> number.asInt("flags") < 0 ? ALL_FLAGS : number.asInt("flags");
                    default -> flags(flags.asString("flags"));
                });
    }

    private static int flags(String names) {
        int flags = names.isEmpty() ? ALL_FLAGS : 0;
        for (String name : Scalars.splitCommas(names.replace('|', ','))) {
            flags |= switch (name.toUpperCase(Locale.ROOT)) {
                case "ALL" -> ALL_FLAGS;
                case "NONE" -> 0;
                case "AND" -> SimpleQueryParser.AND_OPERATOR;
                case "NOT" -> SimpleQueryParser.NOT_OPERATOR;
                case "OR" -> SimpleQueryParser.OR_OPERATOR;
                case "PREFIX" -> SimpleQueryParser.PREFIX_OPERATOR;
                case "PHRASE" -> SimpleQueryParser.PHRASE_OPERATOR;
                case "PRECEDENCE" -> SimpleQueryParser.PRECEDENCE_OPERATORS;
                case "ESCAPE" -> SimpleQueryParser.ESCAPE_OPERATOR;
                case "WHITESPACE" -> SimpleQueryParser.WHITESPACE_OPERATOR;
                case "FUZZY" -> SimpleQueryParser.FUZZY_OPERATOR;
                case "NEAR", "SLOP" -> SimpleQueryParser.NEAR_OPERATOR;
                default -> throw LarchException.illegalArgument("Unknown simple_query_string flag [" + name + "]");
            };
        }
        return flags;
    }

    @Override
    public Query toLucene(QueryContext context) {
        SyntaxOptions.checkNesting(text);
        if (options.words().analyzer() != null) {
            context.analyzer(options.words().analyzer(), "simple_query_string");
        }
        return MinimumShouldMatch.apply(new SimpleSyntax(this, context).parse(text), options.minimumShouldMatch());
    }

    private static final class SimpleSyntax extends SimpleQueryParser {
        /** Each change of operator nests the query so far inside a new one. */
        private static final int MAX_OPERATORS = 500;

        private final QueryContext context;
        private final SyntaxOptions options;
        private final MatchOptions words;
        private final PartialWords partial;
        private final List<SearchFields.Target> targets;
        private int parts;

        SimpleSyntax(SimpleQueryStringSpec spec, QueryContext context) {
            super(IndexAnalyzers.keyword(), Map.of(), spec.flags());
            this.context = context;
            this.options = spec.options();
            this.words = options.wordsOn(context);
            this.partial = new PartialWords(context, words, options.lowercaseExpanded());
            this.targets = options.fields().orDefaults(context).resolve(context, null);
            setDefaultOperator(words.occur());
            char mixed = words.allWords() ? '|' : '+';
            if (spec.text().chars().filter(character -> character == mixed).count() > MAX_OPERATORS) {
                throw LarchException.illegalArgument("a query may have at most " + MAX_OPERATORS + " [" + mixed + "]");
            }
        }

        private @Nullable Query counted(@Nullable Query part) {
            context.checkClauseCount(++parts);
            return targets.isEmpty() ? LuceneQueries.none("unmapped fields") : part;
        }

        @Override
        protected @Nullable Query newDefaultQuery(String text) {
            return counted(MultiMatchType.MOST_FIELDS.match(context, targets, text, words, 1, null));
        }

        @Override
        protected @Nullable Query newPhraseQuery(String text, int slop) {
            List<SearchFields.Target> quoted =
                    options.fields().orDefaults(context).resolve(context, options.quoteFieldSuffix());
            MatchOptions phrase = words.forPhrase(words.analyzer(), slop);
            return counted(MultiMatchType.PHRASE.match(context, quoted, text, phrase, 0, null));
        }

        @Override
        protected @Nullable Query newFuzzyQuery(String text, int edits) {
            Fuzziness fuzziness = Fuzziness.parse(Integer.toString(edits));
            return counted(partial.onEach(targets, 1, field -> partial.fuzzy(field, text, fuzziness)));
        }

        @Override
        protected @Nullable Query newPrefixQuery(String text) {
            return counted(
                    partial.onEach(targets, 1, field -> partial.prefix(field, text, options.analyzeWildcard(), null)));
        }
    }
}
