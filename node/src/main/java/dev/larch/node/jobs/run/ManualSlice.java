package dev.larch.node.jobs.run;

import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.request.ScrollSlice;
import dev.larch.search.shard.SliceQuery;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.Query;

/** A query limited to one of the slices that a client runs as separate jobs. */
record ManualSlice(QuerySpec query, ScrollSlice slice) implements QuerySpec {
    @Override
    public Query toLucene(QueryContext context) {
        return new BooleanQuery.Builder()
                .add(context.toQuery(query), BooleanClause.Occur.FILTER)
                .add(new SliceQuery(slice, context), BooleanClause.Occur.FILTER)
                .build();
    }
}
