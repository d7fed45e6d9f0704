package dev.larch.search.fetch;

import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.ObjectMapping;
import dev.larch.index.shard.documents.StoredDocument;
import dev.larch.index.shard.documents.StoredDocuments;
import dev.larch.search.highlight.HitHighlighter;
import dev.larch.search.hits.FetchRequest;
import dev.larch.search.hits.Hit;
import dev.larch.search.hits.Hits;
import dev.larch.search.hits.HitsRequest;
import dev.larch.search.percolated.PercolatedHighlights;
import dev.larch.search.query.HitDecorator;
import dev.larch.search.query.InnerHitsDefinition;
import dev.larch.search.query.QueryContext;
import dev.larch.search.scan.DocumentMatcher;
import dev.larch.search.sort.Rank;
import dev.larch.search.sort.ShardSort;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.ReaderUtil;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.Explanation;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;
import org.jspecify.annotations.Nullable;

/** Turns ranked documents of one shard into hits. For one thread. */
public final class HitFetcher {
    /** From this many neighbouring documents on, it pays to decompress whole blocks of stored fields. */
    private static final int SEQUENTIAL_FROM = 10;

    private final FetchRequest request;
    private final ShardSort sort;
    private final FetchScope scope;
    private final QueryContext context;
    private final IndexSearcher searcher;
    private final HitFields fields;
    private final @Nullable HitHighlighter highlighter;
    private final Map<InnerHitsDefinition, PlannedHits> innerPlans = new IdentityHashMap<>();
    private final Map<String, Weight> namedQueries = new LinkedHashMap<>();
    private final Set<String> storedNames = new HashSet<>(HitMetadata.storedNames());
    private final boolean needsSource;

    public HitFetcher(FetchRequest request, ShardSort sort, FetchScope scope) throws IOException {
        this.request = request;
        this.sort = sort;
        this.scope = scope;
        this.context = scope.context();
        this.searcher = context.requireSearcher();
        fields = new HitFields(request, context);
        highlighter = request.highlights().isEmpty()
                ? null
                : new HitHighlighter(request.highlights(), scope.query(), context);
        storedNames.addAll(fields.storedNames());
        storedNames.addAll(highlighter == null ? Set.of() : highlighter.storedFields());
        needsSource = request.source() != null
                || highlighter != null
                || !request.sourceFields().isEmpty();
        if (request.source() != null
                && !request.source().keepsAll()
                && !context.mapping().sourceEnabled()) {
            throw LarchException.illegalArgument("unable to fetch fields from _source field: _source is disabled in "
                    + "the mappings for index [" + context.schema().name() + "]");
        }
        scope.innerHits().forEach(definition -> innerPlans.put(definition, plan(definition)));
        for (Map.Entry<String, Query> named : context.namedQueries().entrySet()) {
            Query query = searcher.rewrite(named.getValue());
            namedQueries.put(named.getKey(), searcher.createWeight(query, ScoreMode.COMPLETE_NO_SCORES, 1));
        }
    }

    private PlannedHits plan(InnerHitsDefinition definition) {
        JsonFields options = definition.options().fields("inner_hits");
        HitsRequest hits = HitsRequest.parse(options, HitsRequest.DEFAULT_INNER_SIZE, null);
        options.string("name");
        options.bool("ignore_unmapped");
        options.finish();
        FetchSettings.checkInnerWindow("Inner", "inner hit definition's [" + definition.name() + "]", hits, context);
        Supplier<PlannedHits> planner =
                () -> new PlannedHits(hits, scope.within(definition.query(), definition.children()));
        String path = definition.nestedPath();
        ObjectMapping level = path == null ? null : context.mapping().object(path);
        return level == null ? planner.get() : context.inNested(level, planner);
    }

    /** The hits, in the order of the ranks. */
    public List<Hit> fetch(List<Rank> ranks) throws IOException {
        int[] positions = Rank.positionsByDocument(ranks);
        boolean dense = positions.length >= SEQUENTIAL_FROM
                && ranks.get(positions[positions.length - 1]).doc()
                                - ranks.get(positions[0]).doc()
                        < 2 * positions.length;
        IndexReader reader = searcher.getIndexReader();
        StoredDocuments documents = dense ? StoredDocuments.sequential(reader) : new StoredDocuments(reader);
        HitMetadata metadata = new HitMetadata(request, context, documents);
        Cancellation cancellation = RequestScope.current().cancellation();
        RequestMemory memory = RequestMemory.current();
        Hit[] hits = new Hit[positions.length];
        for (int position : positions) {
            cancellation.throwIfCancelled();
            hits[position] = hit(ranks.get(position), documents, metadata);
            memory.add(hits[position].ownHeapBytes(), "<fetch>");
        }
        return Arrays.asList(hits);
    }

    private Hit hit(Rank rank, StoredDocuments documents, HitMetadata metadata) throws IOException {
        List<LeafReaderContext> leaves = searcher.getLeafContexts();
        LeafReaderContext leaf = leaves.get(ReaderUtil.subIndex(rank.doc(), leaves));
        int doc = rank.doc() - leaf.docBase;
        NestedPosition nested =
                NestedPosition.of(leaf, doc, context.mapping(), context.caches().bitSets());
        boolean identified = request.identified() || nested != null;
        int root = nested == null ? rank.doc() : leaf.docBase + nested.rootDoc();
        StoredDocument stored = identified || needsSource ? documents.read(root, needsSource, storedNames) : null;
        FetchedDocument document = new FetchedDocument(leaf, doc, nested, stored);
        StoredDocument identity = identified ? stored : null;
        return new Hit(
                scope.shard().indexName(),
                identity == null ? null : context.mapping().resolveType(identity.type()),
                identity == null ? null : identity.id(),
                rank,
                metadata.of(root, nested, identity),
                request.source() == null ? null : document.shownSource(request.source()),
                details(rank, document),
                innerHits(rank.doc()));
    }

    private JsonObject details(Rank rank, FetchedDocument document) throws IOException {
        JsonObject.Builder details = JsonObject.builder();
        JsonObject values = fields.of(document);
        for (HitDecorator decorator : context.hitDecorators()) {
            values = values.deepMerge(decorator.fields(document.leaf(), document.doc()));
        }
        if (!values.isEmpty()) {
            details.put("fields", values);
        }
        if (highlighter != null) {
            JsonObject highlights = highlighter.highlight(
                    document.leaf().reader(),
                    document.doc(),
                    (field, fromSource) -> document.texts(field, fromSource, context.mapping()));
            highlights = highlights.deepMerge(
                    PercolatedHighlights.of(request.highlights(), context, document.leaf(), document.doc()));
            details.putIfPresent("highlight", highlights.isEmpty() ? null : highlights);
        }
        if (!rank.keys().isEmpty()) {
            details.put("sort", sort.show(rank));
        }
        if (!namedQueries.isEmpty()) {
            List<String> matched = matchedQueries(document);
            details.putIfPresent("matched_queries", matched.isEmpty() ? null : matched);
        }
        if (request.explain()) {
            Explanation explanation = scope.rescored().explain(rank.doc(), searcher.explain(scope.query(), rank.doc()));
            details.put(
                            "_shard",
                            "[" + scope.shard().indexName() + "]["
                                    + scope.shard().number() + "]")
                    .put("_node", scope.nodeId())
                    .put("_explanation", Explanations.toJson(explanation));
        }
        return details.build();
    }

    private List<String> matchedQueries(FetchedDocument document) throws IOException {
        List<String> matched = new ArrayList<>();
        for (Map.Entry<String, Weight> named : namedQueries.entrySet()) {
            if (new DocumentMatcher(named.getValue(), document.leaf()).matches(document.doc())) {
                matched.add(named.getKey());
            }
        }
        return matched;
    }

    private Map<String, Hits> innerHits(int doc) throws IOException {
        if (innerPlans.isEmpty()) {
            return Map.of();
        }
        Map<String, Hits> all = new LinkedHashMap<>();
        for (InnerHitsDefinition definition : scope.innerHits()) {
            Query joined = new BooleanQuery.Builder()
                    .add(definition.query(), BooleanClause.Occur.MUST)
                    .add(definition.joinedTo(searcher, doc), BooleanClause.Occur.FILTER)
                    .build();
            all.put(
                    definition.name(),
                    Objects.requireNonNull(innerPlans.get(definition)).search(joined));
        }
        return all;
    }
}
