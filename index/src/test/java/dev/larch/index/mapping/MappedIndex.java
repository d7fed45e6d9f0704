package dev.larch.index.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.QueryScope;
import dev.larch.index.mapping.field.RangeBounds;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.DelegatingAnalyzerWrapper;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.IOUtils;

/** A schema with a Lucene index in memory, which learns new fields as a shard does. JSON may use single quotes. */
final class MappedIndex implements AutoCloseable {
    static final QueryScope SCOPE = () -> 1_700_000_000_000L;

    private final Directory directory = new ByteBuffersDirectory();
    private final IndexWriter writer;
    private final List<DirectoryReader> readers = new ArrayList<>();
    private IndexSchema schema;
    private int count;

    MappedIndex(String mapping, String settings) throws IOException {
        schema = schema(mapping, settings);
        Analyzer current = new DelegatingAnalyzerWrapper(Analyzer.PER_FIELD_REUSE_STRATEGY) {
            @Override
            protected Analyzer getWrappedAnalyzer(String field) {
                return schema.indexAnalyzer();
            }
        };
        writer = new IndexWriter(directory, new IndexWriterConfig(current).setSimilarity(schema.similarity()));
    }

    /** An index with the one field {@code f}, and a document for each value. */
    static MappedIndex ofField(String definition, String... values) throws IOException {
        MappedIndex index = new MappedIndex("{'properties':{'f':" + definition + "}}", "{}");
        for (String value : values) {
            index.add("{'f':" + value + "}");
        }
        return index;
    }

    static JsonObject json(String text) {
        return JsonText.parseObject(text.replace('\'', '"'));
    }

    static IndexSchema schema(String mapping, String settings) {
        return empty(settings).merge("_doc", json(mapping));
    }

    static IndexSchema empty(String settings) {
        return IndexSchema.of("test", "uuid", Settings.from(json(settings)), JsonObject.EMPTY, Path.of("."));
    }

    static ParsedDocument parse(IndexSchema schema, String type, String source) {
        byte[] bytes = source.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
        return schema.parse(type, "1", null, bytes, 0, bytes.length);
    }

    /** Documents are numbered from 0 in the order of adding. */
    void add(String source) throws IOException {
        ParsedDocument parsed = parse(schema, "_doc", source);
        if (parsed.mappingUpdate() != null) {
            schema = schema.mergeDynamic("_doc", parsed.mappingUpdate());
            parsed = parse(schema, "_doc", source);
            assertThat(parsed.mappingUpdate()).isNull();
        }
        for (List<IndexableField> document : parsed.documents()) {
            document.add(new StoredField("number", count));
        }
        count++;
        writer.addDocuments(parsed.documents());
    }

    IndexSchema schema() {
        return schema;
    }

    FieldType field(String name) {
        return schema.mapping().field(name);
    }

    IndexSearcher searcher() throws IOException {
        writer.forceMerge(1);
        readers.add(DirectoryReader.open(writer));
        IndexSearcher searcher = new IndexSearcher(readers.getLast());
        searcher.setSimilarity(schema.similarity());
        return searcher;
    }

    /** The numbers of the matching documents, best first. */
    List<Integer> matches(Query query) throws IOException {
        IndexSearcher searcher = searcher();
        List<Integer> numbers = new ArrayList<>();
        for (ScoreDoc hit : searcher.search(query, 1000).scoreDocs) {
            numbers.add(searcher.storedFields()
                    .document(hit.doc)
                    .getField("number")
                    .numericValue()
                    .intValue());
        }
        return numbers;
    }

    List<Integer> term(String field, Object value) throws IOException {
        return matches(field(field).termQuery(value, SCOPE));
    }

    List<Integer> range(RangeBounds bounds) throws IOException {
        return matches(field("f").rangeQuery(bounds, SCOPE));
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(readers);
        IOUtils.close(writer, directory);
    }
}
