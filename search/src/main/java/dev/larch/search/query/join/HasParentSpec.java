package dev.larch.search.query.join;

import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import org.apache.lucene.search.Query;

/** The {@code has_parent} query. */
public record HasParentSpec(String parentType, InnerQuery inner, boolean scored) implements QuerySpec {
    public static QuerySpec parse(QueryClause clause) {
        return new HasParentSpec(
                clause.requiredString("parent_type"),
                InnerQuery.parse(clause),
                clause.fields().bool("score", false));
    }

    @Override
    public Query toLucene(QueryContext context) {
        context.checkExpensive("joining");
        JoinRelation relation = JoinRelation.ofParent(context, parentType);
        if (relation == null) {
            return inner.unmapped(context, JoinRelation.whyMissing(context, "has_parent", parentType, "parent"));
        }
        Query parents = context.visibleOnly(relation.parents());
        Query matching = inner.build(context, parentType, null, relation.join(parents));
        return new KeyJoinQuery(
                relation.keyField(),
                LuceneQueries.filtered(matching, parents),
                relation.children(),
                scored ? JoinScore.MAX : JoinScore.NONE,
                1,
                Integer.MAX_VALUE);
    }
}
