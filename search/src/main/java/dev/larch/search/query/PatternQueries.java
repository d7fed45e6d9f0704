package dev.larch.search.query;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.RangeBounds;
import java.util.function.UnaryOperator;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.automaton.Operations;
import org.apache.lucene.util.automaton.RegExp;
import org.jspecify.annotations.Nullable;

/** Prefix, wildcard and regexp queries on a field, within the limits that the cluster and the index set. */
public final class PatternQueries {
    /** Every optional operator of a regular expression, with the complement that Lucene has deprecated. */
    @SuppressWarnings("deprecation")
    public static final int ALL_SYNTAX = RegExp.ALL | RegExp.DEPRECATED_COMPLEMENT;

    /** Lucene's own bound on an automaton that it walks recursively. */
    private static final int MAX_PATTERN_LENGTH = 1000;

    private static final int MAX_STATES = 1_000_000;

    private PatternQueries() {}

    public static Query prefix(
            FieldType field,
            String prefix,
            MultiTermQuery.@Nullable RewriteMethod rewrite,
            boolean ignoreCase,
            QueryContext context) {
        checkLength(prefix, "prefix");
        Query query = field.prefixQuery(prefix, rewrite, ignoreCase, context);
        if (query instanceof MultiTermQuery && !context.allowsExpensiveQueries()) {
            throw LarchException.illegalArgument("[prefix] queries cannot be executed when"
                    + " 'search.allow_expensive_queries' is set to false. For optimised prefix queries on text fields"
                    + " please enable [index_prefixes].");
        }
        return query;
    }

    public static Query wildcard(
            FieldType field,
            String pattern,
            MultiTermQuery.@Nullable RewriteMethod rewrite,
            boolean ignoreCase,
            QueryContext context) {
        checkLength(pattern, "wildcard");
        Query query = field.wildcardQuery(pattern, rewrite, ignoreCase, context);
        if (query instanceof MultiTermQuery) {
            context.checkExpensive("wildcard");
        }
        return query;
    }

    /** Normalizes the text between the wildcards and escapes. */
    public static String normalize(String pattern, UnaryOperator<String> normalizer) {
        StringBuilder normalized = new StringBuilder();
        int start = 0;
        int index = 0;
        while (index < pattern.length()) {
            char character = pattern.charAt(index);
            if (character != '*' && character != '?' && character != '\\') {
                index++;
                continue;
            }
            int end = Math.min(pattern.length(), index + (character == '\\' ? 2 : 1));
            if (index > start) {
                normalized.append(normalizer.apply(pattern.substring(start, index)));
            }
            normalized.append(pattern, index, end);
            start = end;
            index = end;
        }
        if (start < pattern.length()) {
            normalized.append(normalizer.apply(pattern.substring(start)));
        }
        return normalized.toString();
    }

    public static Query range(FieldType field, RangeBounds bounds, QueryContext context) {
        if (field.hasTerms() && !context.allowsExpensiveQueries()) {
            throw LarchException.illegalArgument("[range] queries on [text] or [keyword] fields cannot be executed"
                    + " when 'search.allow_expensive_queries' is set to false.");
        }
        return field.rangeQuery(bounds, context);
    }

    /** Reads {@code max_determinized_states}; an automaton above the ceiling could fill the heap. */
    public static int maxStates(JsonFields fields) {
        return Math.min(
                fields.integer("max_determinized_states", Operations.DEFAULT_DETERMINIZE_WORK_LIMIT), MAX_STATES);
    }

    public static void checkRegexp(String pattern, QueryContext context) {
        int limit = QuerySettings.MAX_REGEX_LENGTH.get(context.schema().settings());
        if (pattern.length() > limit) {
            throw LarchException.illegalArgument("The length of regex [" + pattern.length()
                    + "] used in the Regexp Query request has exceeded the allowed maximum of [" + limit
                    + "]. This maximum can be set by changing the [index.max_regex_length] index level setting.");
        }
        context.checkExpensive("regexp");
    }

    /** Refuses a text whose automaton would be too large. */
    public static void checkLength(String pattern, String kind) {
        if (pattern.length() > MAX_PATTERN_LENGTH) {
            throw LarchException.illegalArgument(
                    "the text of a [" + kind + "] query may have at most " + MAX_PATTERN_LENGTH + " characters");
        }
    }
}
