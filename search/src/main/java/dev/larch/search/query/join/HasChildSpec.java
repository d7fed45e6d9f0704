package dev.larch.search.query.join;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import org.apache.lucene.search.Query;

/** The {@code has_child} query. */
public record HasChildSpec(String childType, InnerQuery inner, JoinScore score, int fewest, int most)
        implements QuerySpec {

    public static QuerySpec parse(QueryClause clause) {
        JsonFields fields = clause.fields();
        int fewest = fields.integer("min_children", 1);
        int most = fields.integer("max_children", Integer.MAX_VALUE);
        if (fewest < 0 || most < 0) {
            throw LarchException.illegalArgument(
                    "[has_child] requires non-negative '" + (fewest < 0 ? "min" : "max") + "_children' field");
        }
        if (most < fewest) {
            throw LarchException.illegalArgument("[has_child] 'max_children' is less than 'min_children'");
        }
        return new HasChildSpec(
                clause.requiredString("type"),
                InnerQuery.parse(clause),
                fields.choice("score_mode", JoinScore.NONE),
                fewest,
                most);
    }

    @Override
    public Query toLucene(QueryContext context) {
        context.checkExpensive("joining");
        JoinRelation relation = JoinRelation.ofChild(context, childType);
        if (relation == null) {
            return inner.unmapped(context, JoinRelation.whyMissing(context, "has_child", childType, "child"));
        }
        Query children = context.visibleOnly(relation.children());
        Query matching = inner.build(context, childType, null, relation.join(children));
        return new KeyJoinQuery(
                relation.keyField(),
                LuceneQueries.filtered(matching, children),
                relation.parents(),
                score,
                fewest,
                most);
    }
}
