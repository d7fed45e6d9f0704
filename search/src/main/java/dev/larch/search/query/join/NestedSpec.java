package dev.larch.search.query.join;

import dev.larch.index.mapping.ObjectMapping;
import dev.larch.search.query.InnerHitsDefinition;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.join.BitSetProducer;
import org.apache.lucene.search.join.ParentChildrenBlockJoinQuery;

/** The {@code nested} query. */
public record NestedSpec(String path, InnerQuery inner, JoinScore score) implements QuerySpec {
    public static QuerySpec parse(QueryClause clause) {
        return new NestedSpec(
                clause.requiredString("path"),
                InnerQuery.parse(clause),
                clause.fields().choice("score_mode", JoinScore.AVG));
    }

    @Override
    public Query toLucene(QueryContext context) {
        context.checkExpensive("joining");
        ObjectMapping object = context.mapping().object(path);
        if (object == null) {
            return inner.unmapped(
                    context, "failed to create query: [nested] failed to find nested object under path [" + path + "]");
        }
        if (!object.isNested()) {
            return inner.unmapped(
                    context,
                    "failed to create query: [nested] nested object under path [" + path + "] is not of nested type");
        }
        ObjectMapping scope = context.nestedScope();
        if (scope != null && !path.startsWith(scope.path() + ".")) {
            return LuceneQueries.none("[" + path + "] is not inside [" + scope.path() + "]");
        }
        BitSetProducer parents =
                context.caches().bitSets().of(scope == null ? context.mapping().rootFilter() : scope.nestedFilter());
        Query objects = object.nestedFilter();
        InnerHitsDefinition.Join join = (_, document) -> new ParentChildrenBlockJoinQuery(parents, objects, document);
        Query matching = context.inNested(object, () -> inner.build(context, path, path, join));
        return new NestedJoinQuery(LuceneQueries.filtered(matching, objects), parents, score, path);
    }
}
