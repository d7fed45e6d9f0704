package dev.larch.index.shard.indexing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.ParsedDocument;
import dev.larch.index.mapping.field.MetaFields;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.lucene.analysis.core.KeywordAnalyzer;
import org.apache.lucene.codecs.simpletext.SimpleTextCodec;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IOConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldColumnsTest {

    private static final int DOCUMENTS = 40;

    /** Each field is written once in every document, and again with values missing and repeated. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'type':'text'                                   | 'Word # and ünïcode #' | true
            'type':'text','analyzer':'english','index_options':'offsets' | 'the running #s' | true
            'type':'text','norms':false,'index_options':'docs' | 'a #'               | true
            'type':'text','index_phrases':true,'index_prefixes':{} | 'quick fox #'   | true
            'type':'text','fields':{'raw':{'type':'keyword'}} | 'a #'                | true
            'type':'keyword'                                | 'k#'                   | true
            'type':'keyword','index_options':'freqs'        | 'k#'                   | true
            'type':'keyword','doc_values':false             | 'k#'                   | true
            'type':'keyword','index':false                  | 'k#'                   | true
            'type':'long'                                   | -#                     | true
            'type':'integer','doc_values':false             | #                      | true
            'type':'double','index':false                   | #.5                    | true
            'type':'float'                                  | -#.5                   | true
            'type':'half_float'                             | #.25                   | true
            'type':'date'                                   | '200#-01-01'           | true
            'type':'boolean'                                | true                   | true
            'type':'ip'                                     | '10.0.0.#'             | true
            'type':'geo_point'                              | '4#,1#'                | true
            'type':'keyword','norms':true                   | 'k#'                   | false
            'type':'keyword','store':true                   | 'k#'                   | false
            'type':'text','term_vector':'yes'               | 'a #'                  | false
            'type':'nested'                                 | {'n':#}                | false
            'type':'completion'                             | 'a #'                  | false
            """)
    void columnsMakeTheSegmentThatRowsMake(String options, String value, boolean fits) throws IOException {
        String mapping = "{'_doc':{'dynamic':false,'properties':{'a':{%s},'b':{%s},'c':{'type':'text'}}}}"
                .formatted(options, options);
        IndexSchema schema = IndexSchema.of(
                "test", "uuid", Settings.EMPTY, JsonText.parseObject(mapping.replace('\'', '"')), Path.of("config"));
        FieldColumns columns = FieldColumns.of(documents(schema, value), schema.indexAnalyzer());
        assertThat(columns != null).isEqualTo(fits);
        if (columns != null) {
            assertThat(segment(schema, writer -> writer.addBatch(columns)))
                    .isEqualTo(segment(schema, writer -> writer.addDocuments(documents(schema, value))));
        }
    }

    @Test
    void fewOrMostlyEmptyColumnsAreLeftAsRows() {
        List<List<IndexableField>> documents = IntStream.range(0, DOCUMENTS)
                .mapToObj(number -> List.<IndexableField>of(new NumericDocValuesField("field" + number, number)))
                .toList();
        assertThat(FieldColumns.of(documents, new KeywordAnalyzer())).isNull();
        assertThat(FieldColumns.of(documents.subList(0, 1), new KeywordAnalyzer()))
                .isNull();
    }

    private static List<List<IndexableField>> documents(IndexSchema schema, String value) {
        Random random = new Random(1);
        Supplier<String> next = () -> value.replace("#", String.valueOf(1 + random.nextInt(9)));
        List<List<IndexableField>> documents = new ArrayList<>();
        for (int number = 0; number < DOCUMENTS; number++) {
            String several = Stream.generate(next).limit(random.nextInt(4)).collect(Collectors.joining(","));
            byte[] source = "{'a':%s,'b':[%s],'c':'more words'}"
                    .formatted(next.get(), several)
                    .replace('\'', '"')
                    .getBytes(StandardCharsets.UTF_8);
            ParsedDocument parsed = schema.parse("_doc", "id" + number, null, source, 0, source.length);
            for (List<IndexableField> document : parsed.documents()) {
                Field.Store store = document == parsed.root() ? Field.Store.YES : Field.Store.NO;
                document.add(new StringField(MetaFields.ID, new BytesRef("id" + number), store));
            }
            parsed.root().add(new StoredField(MetaFields.SOURCE, source));
            parsed.root().add(NumericDocValuesField.indexedField(MetaFields.SEQ_NO, number));
            documents.addAll(parsed.documents());
        }
        return documents;
    }

    /** The text of each file of the segment, but for the one that holds its random id. */
    private static Map<String, String> segment(IndexSchema schema, IOConsumer<IndexWriter> writing) throws IOException {
        IndexWriterConfig config = new IndexWriterConfig(schema.indexAnalyzer())
                .setCodec(new SimpleTextCodec())
                .setUseCompoundFile(false);
        Map<String, String> files = new TreeMap<>();
        try (Directory directory = new ByteBuffersDirectory()) {
            try (IndexWriter writer = new IndexWriter(directory, config)) {
                writing.accept(writer);
            }
            for (String name : directory.listAll()) {
                if (name.startsWith("_") && !name.endsWith(".si")) {
                    files.put(name, text(directory, name));
                }
            }
        }
        assertThat(files).containsKeys("_0.pst", "_0.dat", "_0.fld");
        return files;
    }

    private static String text(Directory directory, String name) throws IOException {
        try (IndexInput file = directory.openInput(name, IOContext.DEFAULT)) {
            byte[] bytes = new byte[Math.toIntExact(file.length())];
            file.readBytes(bytes, 0, bytes.length);
            return new String(bytes, StandardCharsets.ISO_8859_1);
        }
    }
}
