package dev.larch.search.collect;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.Query;

/** Replaces the clauses of a query that lie below its boolean queries and boosts. */
final class QueryTrees {
    /** Gives the replacement for a clause, or the clause itself. */
    @FunctionalInterface
    interface Replacer {
        Query replace(Query clause) throws IOException;
    }

    private QueryTrees() {}

    /** Returns the same instance if nothing was replaced. */
    static Query replaceLeaves(Query query, Replacer replacer) throws IOException {
        return switch (query) {
            case ConstantScoreQuery constant -> {
                Query inner = replaceLeaves(constant.getQuery(), replacer);
                yield inner == constant.getQuery() ? query : new ConstantScoreQuery(inner);
            }
            case BoostQuery boosted -> {
                Query inner = replaceLeaves(boosted.getQuery(), replacer);
                yield inner == boosted.getQuery() ? query : new BoostQuery(inner, boosted.getBoost());
            }
            case BooleanQuery bool -> replaceClauses(bool, replacer);
            default -> replacer.replace(query);
        };
    }

    private static Query replaceClauses(BooleanQuery bool, Replacer replacer) throws IOException {
        List<BooleanClause> original = bool.clauses();
        List<BooleanClause> clauses = original;
        for (int index = 0; index < clauses.size(); index++) {
            BooleanClause clause = clauses.get(index);
            Query inner = replaceLeaves(clause.query(), replacer);
            if (inner != clause.query()) {
                clauses = clauses == original ? new ArrayList<>(clauses) : clauses;
                clauses.set(index, new BooleanClause(inner, clause.occur()));
            }
        }
        return clauses == original
                ? bool
                : new BooleanQuery.Builder()
                        .setMinimumNumberShouldMatch(bool.getMinimumNumberShouldMatch())
                        .add(clauses)
                        .build();
    }
}
