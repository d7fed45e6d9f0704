package dev.larch.search.aggs.core;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonString;
import dev.larch.common.time.DateMath;
import dev.larch.index.mapping.ObjectMapping;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptSource;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.script.SearchScript;
import java.io.IOException;
import java.util.function.Supplier;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/**
 * The place in the tree for which an aggregator is made.
 *
 * @param singleOwner whether every document that it gets has owner zero
 * @param nestedPath the nested object whose documents it gets, or null for root documents
 * @param seesAllMatches whether it gets exactly the matches of the main query
 */
public record AggregatorSite(
        AggregationContext context,
        AggregationRequest request,
        boolean singleOwner,
        @Nullable String nestedPath,
        boolean seesAllMatches,
        AggregationProfiler profiler) {
    public String name() {
        return request.name();
    }

    public MemoryAccount memory() {
        return context.memory();
    }

    /** The aggregators inside an aggregation with several buckets. */
    public SubAggregators subAggregators() throws IOException {
        return SubAggregators.create(this, false, nestedPath);
    }

    /** The aggregators inside an aggregation with one bucket, whose documents are those of a nested path or roots. */
    public SubAggregators singleBucketAggregators(@Nullable String innerPath) throws IOException {
        return SubAggregators.create(this, singleOwner, innerPath);
    }

    /** The query whose matches in a segment are exactly the documents that this aggregator gets, if there is one. */
    public @Nullable Query exactQuery(LeafReaderContext leaf) {
        return seesAllMatches && !leaf.reader().hasDeletions() ? context.ungatedQuery() : null;
    }

    /** Builds a query for the documents that this aggregator gets. */
    public Query query(QuerySpec spec) {
        return inScope(() -> context.queries().toQuery(spec));
    }

    /** Runs work that depends on which nested object the documents belong to. */
    public <T> T inScope(Supplier<T> work) {
        ObjectMapping scope =
                nestedPath == null ? null : context.queries().mapping().object(nestedPath);
        return scope == null ? work.get() : context.queries().inNested(scope, work);
    }

    /** Compiles a script that reads documents, and arranges for what it needs. */
    public SearchScript script(ScriptSource source, ScriptContext scriptContext) {
        QueryContext queries = context.queries();
        SearchScript script = SearchScript.compile(queries.scripts(), source, scriptContext, queries.schema());
        if (script.needsScore()) {
            context.requireScores();
        }
        if (!script.isDeterministic()) {
            queries.markUncacheable();
        }
        return script;
    }

    /** The time for reading a value of the request. Only a value that uses it keeps the answer out of the cache. */
    public long nowFor(Json value) {
        return value instanceof JsonString text && DateMath.usesNow(text.value())
                ? context.queries().nowMillis()
                : 0;
    }

    /** A mistake in the request that shows only on a shard. */
    public static LarchException executionError(String reason) {
        return ErrorCode.AGGREGATION_EXECUTION.error(reason).withStatus(400);
    }
}
