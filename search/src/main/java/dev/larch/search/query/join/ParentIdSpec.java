package dev.larch.search.query.join;

import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermQuery;

/** The {@code parent_id} query. */
public record ParentIdSpec(String childType, String parentId, boolean ignoreUnmapped) implements QuerySpec {
    public static QuerySpec parse(QueryClause clause) {
        return new ParentIdSpec(
                clause.requiredString("type"),
                clause.requiredString("id"),
                clause.fields().bool("ignore_unmapped", false));
    }

    @Override
    public Query toLucene(QueryContext context) {
        context.checkExpensive("joining");
        JoinRelation relation = JoinRelation.ofChild(context, childType);
        if (relation != null) {
            return LuceneQueries.filtered(new TermQuery(new Term(relation.keyField(), parentId)), relation.children());
        }
        if (ignoreUnmapped) {
            return LuceneQueries.unmapped(childType);
        }
        throw context.error(
                JoinRelation.hasJoins(context)
                        ? "[parent_id] no relation found for child [" + childType + "]"
                        : "[parent_id] no join field found for index ["
                                + context.schema().name() + "]");
    }
}
