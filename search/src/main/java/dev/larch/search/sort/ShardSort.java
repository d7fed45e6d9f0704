package dev.larch.search.sort;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.search.query.QueryContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.search.FieldDoc;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.SortedNumericSortField;
import org.apache.lucene.search.TopDocs;
import org.apache.lucene.search.TopDocsCollector;
import org.apache.lucene.search.TopFieldCollectorManager;
import org.apache.lucene.search.TopScoreDocCollectorManager;
import org.jspecify.annotations.Nullable;

/** A request's sort, bound to one shard. Without keys it is the order of relevance. */
public final class ShardSort {
    private final List<SortKey> keys = new ArrayList<>();
    private final @Nullable Sort sort;
    private final int scorePosition;

    public ShardSort(List<SortSpec> specs, QueryContext context) throws IOException {
        int position = -1;
        for (SortSpec spec : specs) {
            position = spec instanceof SortSpec.ByScore ? keys.size() : position;
            keys.add(new SortKeys(context).bind(spec));
        }
        scorePosition = position;
        sort = keys.isEmpty()
                ? null
                : new Sort(keys.stream().map(SortKey::field).toArray(SortField[]::new));
    }

    public boolean byRelevance() {
        return sort == null;
    }

    public Sort lucene() {
        return sort == null ? Sort.RELEVANCE : sort;
    }

    /** The only key, if it is a whole-number field whose doc values are the sort values. */
    public @Nullable SortField onlyWholeNumberKey() {
        if (keys.size() == 1 && keys.getFirst().field() instanceof SortedNumericSortField field) {
            SortKey.Type type = keys.getFirst().type();
            return type == SortKey.Type.LONG || type == SortKey.Type.NARROW ? field : null;
        }
        return null;
    }

    /**
     * A collector of the best {@code size} documents behind {@code after}. Once it has counted {@code countLimit}
     * matches it may skip those that cannot make it.
     */
    public TopDocsCollector<?> newCollector(int size, @Nullable Rank after, int countLimit) {
        if (sort == null) {
            ScoreDoc last = after == null ? null : new ScoreDoc(after.doc(), after.score());
            return new TopScoreDocCollectorManager(size, last, countLimit).newCollector();
        }
        FieldDoc last = null;
        if (after != null) {
            @Nullable Object[] values = new Object[keys.size()];
            Arrays.setAll(values, index -> keys.get(index).narrow(after.keys().get(index)));
            last = new FieldDoc(after.doc(), after.score(), values);
        }
        return new TopFieldCollectorManager(sort, size, last, countLimit).newCollector();
    }

    public List<Rank> ranks(TopDocs found) {
        List<Rank> ranks = new ArrayList<>(found.scoreDocs.length);
        for (ScoreDoc doc : found.scoreDocs) {
            ranks.add(
                    doc instanceof FieldDoc sorted
                            ? rank(doc.doc, Arrays.asList(sorted.fields), null)
                            : new Rank(doc.doc, doc.score, List.of(), null));
        }
        return ranks;
    }

    /** The rank of a document with these values of the comparators of {@link #lucene}. */
    public Rank rank(int doc, List<@Nullable Object> values, @Nullable Object group) {
        Object score = sort == null ? values.getFirst() : scorePosition < 0 ? null : values.get(scorePosition);
        List<@Nullable Object> widened = new ArrayList<>(keys.size());
        for (int index = 0; index < keys.size(); index++) {
            widened.add(keys.get(index).widen(values.get(index)));
        }
        return new Rank(doc, score instanceof Float known ? known : Float.NaN, widened, group);
    }

    /** A rank behind every document with these sort values. */
    public Rank after(List<Json> values, int lastDoc, long nowMillis) {
        List<@Nullable Object> parsed = new ArrayList<>();
        for (int index = 0; index < keys.size(); index++) {
            parsed.add(keys.get(index).parse(values.get(index), nowMillis));
        }
        return new Rank(lastDoc, Float.NaN, parsed, null);
    }

    /** The {@code sort} of a hit. */
    public JsonArray show(Rank rank) {
        List<Json> values = new ArrayList<>(keys.size());
        for (int index = 0; index < rank.keys().size(); index++) {
            values.add(keys.get(index).show(rank.keys().get(index)));
        }
        return new JsonArray(values);
    }
}
