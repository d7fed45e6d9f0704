package dev.larch.search.query.percolate;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.cost.DocumentCost;
import dev.larch.index.cost.TermTally;
import dev.larch.index.cost.WorkBudget;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.ParsedDocument;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.NoMergeScheduler;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.jspecify.annotations.Nullable;

/**
 * The documents of a {@code percolate} query, in a small index on the heap that needs no closing.
 *
 * @param roots for each document, the number that it has in the searcher
 */
record PercolatedDocuments(List<JsonObject> sources, IndexSearcher searcher, List<Integer> roots) {
    static PercolatedDocuments index(IndexSchema schema, @Nullable String type, List<JsonObject> sources) {
        List<String> types = schema.mapping().typeNames();
        String typeName = type != null && types.contains(type) ? type : types.getFirst();
        IndexSchema extended = schema;
        List<List<IndexableField>> block = new ArrayList<>();
        List<Integer> roots = new ArrayList<>();
        try (WorkBudget budget = schema.budgetForRequest()) {
            DocumentCost cost = DocumentCost.NONE;
            for (JsonObject source : sources) {
                byte[] bytes = JsonText.bytes(source);
                budget.allowFor(bytes.length);
                ParsedDocument parsed = extended.parse(typeName, "_id", "", bytes, 0, bytes.length);
                if (parsed.mappingUpdate() != null) {
                    extended = extended.mergeDynamic(typeName, parsed.mappingUpdate());
                    parsed = extended.parse(typeName, "_id", "", bytes, 0, bytes.length);
                }
                cost = cost.plus(parsed.cost());
                block.addAll(parsed.documents());
                roots.add(block.size() - 1);
            }
            TermTally.admit(block, cost, extended.indexAnalyzer(), budget);
        }
        IndexWriterConfig config = new IndexWriterConfig(extended.indexAnalyzer())
                .setSimilarity(extended.similarity())
                .setMergePolicy(NoMergePolicy.INSTANCE)
                .setMergeScheduler(NoMergeScheduler.INSTANCE)
                .setUseCompoundFile(false);
        Directory directory = new ByteBuffersDirectory();
        try {
            try (IndexWriter writer = new IndexWriter(directory, config)) {
                writer.addDocuments(block);
            }
            IndexSearcher searcher = new IndexSearcher(DirectoryReader.open(directory));
            searcher.setQueryCache(null);
            // As in Elasticsearch 7.10, scores come from the plain BM25 of Lucene, whatever the index uses.
            return new PercolatedDocuments(sources, searcher, roots);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The documents that a query matches, by their place in the request, with their scores. */
    SortedMap<Integer, Float> matching(Query query) throws IOException {
        SortedMap<Integer, Float> slots = new TreeMap<>();
        for (ScoreDoc hit : searcher.search(query, searcher.getIndexReader().maxDoc()).scoreDocs) {
            int slot = Collections.binarySearch(roots, hit.doc);
            if (slot >= 0) {
                slots.put(slot, hit.score);
            }
        }
        return slots;
    }
}
