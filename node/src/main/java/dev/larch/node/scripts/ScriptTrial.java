package dev.larch.node.scripts;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.cost.WorkBudget;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.ParsedDocument;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptEngine;
import dev.larch.script.ScriptSource;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.dsl.QueryParsers;
import dev.larch.search.script.LeafScript;
import dev.larch.search.script.SearchScript;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.jspecify.annotations.Nullable;

/**
 * A script that is tried out on one document, which is indexed in memory only.
 *
 * @param schema of the index whose mapping reads the document
 * @param query what gives {@code _score}; without one it is 0
 */
public record ScriptTrial(
        ScriptEngine engine,
        IndexSchema schema,
        JsonObject document,
        @Nullable Json query,
        long nowMillis) {
    private static final String ID = "_id";

    public @Nullable Object run(ScriptSource source, ScriptContext context) {
        String type = schema.mapping().resolveType("_doc");
        byte[] bytes = JsonText.bytes(document);
        ParsedDocument parsed = schema.parse(type, ID, null, bytes, 0, bytes.length);
        IndexSchema whole = parsed.mappingUpdate() == null ? schema : schema.mergeDynamic(type, parsed.mappingUpdate());
        try (WorkBudget budget = whole.budgetForRequest().allowFor(bytes.length)) {
            parsed = whole.admit(whole.parse(type, ID, null, bytes, 0, bytes.length), budget);
        }
        parsed.root().add(new StoredField(MetaFields.ID, whole.key(type, ID)));
        parsed.root().add(new StoredField(MetaFields.SOURCE, bytes));
        IndexWriterConfig config = new IndexWriterConfig(whole.indexAnalyzer()).setSimilarity(whole.similarity());
        try (Directory directory = new ByteBuffersDirectory();
                IndexWriter writer = new IndexWriter(directory, config)) {
            writer.addDocuments(parsed.documents());
            try (DirectoryReader reader = DirectoryReader.open(writer)) {
                int root = reader.maxDoc() - 1;
                LeafScript script = SearchScript.compile(engine, source, context, whole)
                        .forLeaf(reader.leaves().getFirst());
                script.setDocument(root);
                script.setScore(score(whole, reader, root));
                return script.run();
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private double score(IndexSchema whole, DirectoryReader reader, int root) throws IOException {
        if (query == null) {
            return 0;
        }
        IndexSearcher searcher = new IndexSearcher(reader);
        searcher.setSimilarity(whole.similarity());
        searcher.setQueryCache(null);
        Query scored = new QueryContext(whole, searcher, nowMillis, engine).toQuery(QueryParsers.parse(query));
        return searcher.explain(scored, root).getValue().doubleValue();
    }
}
