package dev.larch.search.query;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.text.Wildcards;
import dev.larch.index.analysis.NamedAnalyzer;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.ObjectMapping;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.QueryScope;
import dev.larch.script.ScriptEngine;
import dev.larch.search.cache.SearchCaches;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.automaton.TooComplexToDeterminizeException;
import org.jspecify.annotations.Nullable;

/** What queries need to know of one shard for one request, and what they leave behind for it. For one thread. */
public final class QueryContext implements QueryScope {
    /** Lucene counts the clauses of a whole query; the limit that users set is on each boolean query. */
    private static final int MAX_CLAUSES_IN_ALL = 32_768;

    private static final int DEFAULT_MAX_CLAUSES = 1024;

    static {
        IndexSearcher.setMaxClauseCount(Math.max(IndexSearcher.getMaxClauseCount(), MAX_CLAUSES_IN_ALL));
    }

    private final IndexSchema schema;
    private final @Nullable IndexSearcher searcher;
    private final long nowMillis;
    private final ScriptEngine scripts;
    private final Map<String, Query> namedQueries = new LinkedHashMap<>();
    private final List<HitDecorator> hitDecorators = new ArrayList<>();
    private List<InnerHitsDefinition> innerHits = new ArrayList<>();
    private @Nullable ObjectMapping nestedScope;
    private @Nullable Query visibility;
    private @Nullable SearchCaches caches;
    private Collection<String> aliases = List.of();
    private boolean storedQuery;
    private int shardNumber;
    private int maxClauses = DEFAULT_MAX_CLAUSES;
    private boolean expensiveAllowed = true;
    private boolean cacheable = true;

    /** Without a searcher, queries can be checked but not run. */
    public QueryContext(IndexSchema schema, @Nullable IndexSearcher searcher, long nowMillis, ScriptEngine scripts) {
        this.schema = schema;
        this.searcher = searcher;
        this.nowMillis = nowMillis;
        this.scripts = scripts;
    }

    /** {@code visible} selects the documents that have not expired; joins apply it to their other side. */
    public QueryContext onShard(int number, @Nullable Query visible) {
        shardNumber = number;
        visibility = visible;
        return this;
    }

    public QueryContext withCaches(SearchCaches ofNode) {
        caches = ofNode;
        return this;
    }

    /** The node's caches. A context that is on no shard has its own, which go with it. */
    public SearchCaches caches() {
        if (caches == null) {
            caches = new SearchCaches();
        }
        return caches;
    }

    public QueryContext allowExpensiveQueries(boolean allowed) {
        expensiveAllowed = allowed;
        return this;
    }

    /** Lets queries on {@code _index} match the names of the index's aliases. */
    public QueryContext withAliases(Collection<String> names) {
        aliases = names;
        return this;
    }

    @Override
    public boolean matchesAlias(String pattern) {
        cacheable = false;
        return aliases.stream().anyMatch(alias -> Wildcards.matches(pattern, alias));
    }

    /** Sets {@link QuerySettings#MAX_CLAUSE_COUNT}. */
    public QueryContext maxClauses(int limit) {
        if (limit > IndexSearcher.getMaxClauseCount()) {
            IndexSearcher.setMaxClauseCount(limit);
        }
        maxClauses = limit;
        return this;
    }

    /** A context for a query in a {@code percolator} field, which runs on the documents of another searcher. */
    public QueryContext forStoredQueries(@Nullable IndexSearcher documents) {
        QueryContext other = new QueryContext(schema, documents, nowMillis, scripts)
                .allowExpensiveQueries(expensiveAllowed)
                .maxClauses(maxClauses);
        other.caches = caches;
        other.storedQuery = true;
        return other;
    }

    /** Builds a query, and reports what is wrong with it as a {@code query_shard_exception}. */
    public Query toQuery(QuerySpec spec) {
        try {
            return spec.toLucene(this);
        } catch (LarchException failure) {
            boolean complete = failure.is(ErrorCode.QUERY_SHARD)
                    || failure.is(ErrorCode.PARSING)
                    || failure.is(ErrorCode.PARSE)
                    || failure.status() != ErrorCode.QUERY_SHARD.status()
                    || failure.is(ErrorCode.TASK_CANCELLED);
            throw complete ? failure : notCreated(failure);
        } catch (IndexSearcher.TooManyClauses _) {
            throw notCreated(tooManyClauses());
        } catch (TooComplexToDeterminizeException failure) {
            throw notCreated(ErrorCode.TOO_COMPLEX_TO_DETERMINIZE.error(String.valueOf(failure.getMessage())));
        } catch (IllegalArgumentException
                | IllegalStateException
                | UnsupportedOperationException
                | DateTimeException
                | ArithmeticException failure) {
            throw notCreated(LarchException.from(failure));
        }
    }

    private LarchException notCreated(LarchException cause) {
        return error("failed to create query: " + cause.reason(), cause);
    }

    public LarchException error(String reason) {
        return ErrorCode.QUERY_SHARD.error(reason).withIndex(schema.name(), schema.uuid());
    }

    public LarchException error(String reason, LarchException cause) {
        return ErrorCode.QUERY_SHARD.error(reason, cause).withIndex(schema.name(), schema.uuid());
    }

    public IndexSchema schema() {
        return schema;
    }

    public Mapping mapping() {
        return schema.mapping();
    }

    /** The field, or null if it is not mapped and the index allows queries on such fields. */
    public @Nullable FieldType field(String name) {
        FieldType field = mapping().field(name);
        if (field == null && storedQuery && QuerySettings.PERCOLATE_UNMAPPED_AS_TEXT.get(schema.settings())) {
            return mapping().unmappedField(name, "text");
        }
        if (field == null && (storedQuery || !QuerySettings.ALLOW_UNMAPPED_FIELDS.get(schema.settings()))) {
            throw error("No field mapping can be found for the field with name [" + name + "]");
        }
        return field;
    }

    public NamedAnalyzer analyzer(String name, String queryType) {
        NamedAnalyzer analyzer = schema.analyzers().analyzer(name);
        if (analyzer == null) {
            throw error("[" + queryType + "] analyzer [" + name + "] not found");
        }
        return analyzer;
    }

    public @Nullable IndexSearcher searcher() {
        return searcher;
    }

    public IndexSearcher requireSearcher() {
        return Objects.requireNonNull(searcher, "this context is only for checking queries");
    }

    /** What queries add to the {@code fields} of each hit. */
    public List<HitDecorator> hitDecorators() {
        return Collections.unmodifiableList(hitDecorators);
    }

    public void addHitDecorator(HitDecorator decorator) {
        hitDecorators.add(decorator);
    }

    public ScriptEngine scripts() {
        return scripts;
    }

    public int shardNumber() {
        return shardNumber;
    }

    /** The time of the request. Asking for it marks the result as one not to cache. */
    @Override
    public long nowMillis() {
        cacheable = false;
        return nowMillis;
    }

    public boolean isCacheable() {
        return cacheable;
    }

    public void markUncacheable() {
        cacheable = false;
    }

    /** Refuses a slow kind of query, such as {@code script}, where the cluster forbids those. */
    public void checkExpensive(String kind) {
        if (!expensiveAllowed) {
            throw LarchException.illegalArgument(
                    "[" + kind + "] queries cannot be executed when 'search.allow_expensive_queries' is set to false.");
        }
    }

    public boolean allowsExpensiveQueries() {
        return expensiveAllowed;
    }

    public int maxClauses() {
        return maxClauses;
    }

    public void checkClauseCount(int count) {
        if (count > maxClauses) {
            throw tooManyClauses();
        }
    }

    private LarchException tooManyClauses() {
        return ErrorCode.TOO_MANY_CLAUSES.error("maxClauseCount is set to " + maxClauses);
    }

    public Map<String, Query> namedQueries() {
        return Collections.unmodifiableMap(namedQueries);
    }

    public void addNamedQuery(String name, Query query) {
        namedQueries.put(name, query);
    }

    public List<InnerHitsDefinition> innerHits() {
        return Collections.unmodifiableList(innerHits);
    }

    public void addInnerHits(InnerHitsDefinition definition) {
        if (innerHits.stream().anyMatch(other -> other.name().equals(definition.name()))) {
            throw LarchException.illegalArgument(
                    "[inner_hits] already contains an entry for key [" + definition.name() + "]");
        }
        innerHits.add(definition);
    }

    /** Builds a query whose inner hits go to the given list and not to the request's. */
    public Query buildCollectingInnerHits(QuerySpec spec, List<InnerHitsDefinition> collected) {
        List<InnerHitsDefinition> outer = innerHits;
        innerHits = collected;
        try {
            return spec.toLucene(this);
        } finally {
            innerHits = outer;
        }
    }

    /** The nested objects that queries are being built for; null for whole documents. */
    public @Nullable ObjectMapping nestedScope() {
        return nestedScope;
    }

    public <T> T inNested(@Nullable ObjectMapping scope, Supplier<T> work) {
        ObjectMapping outer = nestedScope;
        nestedScope = scope;
        try {
            return work.get();
        } finally {
            nestedScope = outer;
        }
    }

    /** Keeps a query from matching nested objects, which are Lucene documents too. */
    public Query rootsOnly(Query query) {
        if (!mapping().hasNested() || !NestedMatches.arePossible(query, mapping())) {
            return query;
        }
        return LuceneQueries.filtered(query, mapping().rootFilter());
    }

    /** Keeps a query from matching documents that have expired. */
    public Query visibleOnly(Query query) {
        return visibility == null ? query : LuceneQueries.filtered(query, visibility);
    }
}
