package dev.larch.search.query;

import java.util.StringTokenizer;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** Reads {@code minimum_should_match}: a count, a percentage, either negative, or steps such as {@code 3<90%}. */
public final class MinimumShouldMatch {
    private MinimumShouldMatch() {}

    /** Applies the rule to the optional clauses of a boolean query; any other query stays as it is. */
    public static Query apply(Query query, @Nullable String rule) {
        if (rule == null || !(query instanceof BooleanQuery bool)) {
            return query;
        }
        int required = required(optional(bool), rule);
        return required == 0
                ? query
                : new BooleanQuery.Builder()
                        .add(bool.clauses())
                        .setMinimumNumberShouldMatch(required)
                        .build();
    }

    private static int optional(BooleanQuery bool) {
        return (int) bool.clauses().stream()
                .filter(clause -> clause.occur() == BooleanClause.Occur.SHOULD)
                .count();
    }

    /** How many of the optional clauses must match. It may be more than there are. */
    public static int required(int optional, String rule) {
        if (!rule.contains("<")) {
            return simple(optional, rule.strip());
        }
        int required = optional;
        StringTokenizer parts = new StringTokenizer(rule, " <");
        while (parts.hasMoreTokens()) {
            if (optional <= Integer.parseInt(parts.nextToken())) {
                break;
            }
            required = simple(optional, parts.hasMoreTokens() ? parts.nextToken() : "");
        }
        return required;
    }

    private static int simple(int optional, String rule) {
        float amount = rule.endsWith("%")
                ? (float) optional * Integer.parseInt(rule.substring(0, rule.length() - 1)) * (1 / 100f)
                : Integer.parseInt(rule);
        return Math.max(0, amount < 0 ? optional + (int) amount : (int) amount);
    }
}
