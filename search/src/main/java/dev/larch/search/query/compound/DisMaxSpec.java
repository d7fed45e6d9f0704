package dev.larch.search.query.compound;

import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.util.List;
import org.apache.lucene.search.DisjunctionMaxQuery;
import org.apache.lucene.search.Query;

/** The {@code dis_max} query. */
public record DisMaxSpec(List<QuerySpec> queries, float tieBreaker) implements QuerySpec {
    public static QuerySpec parse(QueryClause clause) {
        if (!clause.fields().has("queries")) {
            throw clause.error("requires 'queries' field with at least one clause");
        }
        return new DisMaxSpec(clause.queries("queries"), clause.fields().floatValue("tie_breaker", 0));
    }

    @Override
    public Query toLucene(QueryContext context) {
        if (queries.isEmpty()) {
            return LuceneQueries.none("no clauses for dismax query.");
        }
        return new DisjunctionMaxQuery(
                queries.stream().map(query -> query.toLucene(context)).toList(), tieBreaker);
    }
}
