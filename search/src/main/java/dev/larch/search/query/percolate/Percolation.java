package dev.larch.search.query.percolate;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.search.query.HitDecorator;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** One {@code percolate} query on one shard: it runs stored queries on the documents, and says which each matched. */
public final class Percolation implements HitDecorator {
    private final String field;
    private final @Nullable String name;
    private final PercolatedDocuments documents;
    private final QueryContext context;
    private final Function<Json, QuerySpec> parser;

    Percolation(
            String field,
            @Nullable String name,
            PercolatedDocuments documents,
            QueryContext context,
            Function<Json, QuerySpec> parser) {
        this.field = field;
        this.name = name;
        this.documents = documents;
        this.context = context;
        this.parser = parser;
    }

    String field() {
        return field;
    }

    PercolatedDocuments documents() {
        return documents;
    }

    /** The stored queries of a segment that could match; all others lack a term that they need. */
    DocIdSetIterator candidates(LeafReader segment) throws IOException {
        // Built without the documents at hand, since the terms serve later percolations too.
        return context.caches()
                .storedQueryTerms(
                        segment, field, context.schema(), stored -> build(stored, context.forStoredQueries(null)))
                .candidates(documents.searcher().getIndexReader());
    }

    Query build(BytesRef storedQuery) {
        return build(storedQuery, documentContext());
    }

    private Query build(BytesRef storedQuery, QueryContext target) {
        QuerySpec spec = parser.apply(JsonText.parse(storedQuery.bytes, storedQuery.offset, storedQuery.length));
        return target.toQuery(spec);
    }

    /** The query that a hit holds; null if it holds none. */
    public @Nullable Query storedQuery(LeafReaderContext leaf, int document) {
        try {
            BinaryDocValues stored = DocValues.getBinary(leaf.reader(), field);
            return stored.advanceExact(document) ? build(stored.binaryValue()) : null;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The documents that a stored query matches. */
    public List<MatchedDocument> matchedDocuments(Query storedQuery) {
        String prefix = isOnlyOne() ? "" : label() + "_";
        return slots(storedQuery).stream()
                .map(slot -> new MatchedDocument(
                        documents.sources().size() == 1 ? prefix : prefix + slot + "_",
                        documents.sources().get(slot),
                        documents.roots().get(slot)))
                .toList();
    }

    /** A context whose searcher holds the percolated documents, in one segment. */
    public QueryContext documentContext() {
        return context.forStoredQueries(documents.searcher());
    }

    @Override
    public JsonObject fields(LeafReaderContext leaf, int document) {
        Query query = storedQuery(leaf, document);
        Set<Integer> slots = query == null ? Set.of() : slots(query);
        String key = "_percolator_document_slot" + (isOnlyOne() ? "" : "_" + label());
        return slots.isEmpty() ? JsonObject.EMPTY : JsonObject.of(key, slots);
    }

    private Set<Integer> slots(Query query) {
        try {
            return documents.matching(query).keySet();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private boolean isOnlyOne() {
        return context.hitDecorators().size() == 1;
    }

    private String label() {
        return name == null ? field : name;
    }

    /** A percolated document, with the prefix that its highlighted fields take in a hit. */
    public record MatchedDocument(String prefix, JsonObject source, int number) {}
}
