package dev.larch.search.termvectors;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.cost.TermTally;
import dev.larch.index.cost.WorkBudget;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.shard.documents.StoredDocument;
import dev.larch.index.shard.documents.StoredDocuments;
import dev.larch.search.fetch.SourceTexts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.index.Fields;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.MultiTerms;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.index.memory.MemoryIndex;
import org.apache.lucene.search.similarities.ClassicSimilarity;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefHash;
import org.jspecify.annotations.Nullable;

/** Makes the {@code term_vectors} of a document, from stored vectors or else by analyzing its source. */
public final class TermVectorReport {
    /** A token's position and offsets in an index in memory. */
    private static final int BYTES_PER_INDEXED_TOKEN = 16;

    /** A term or a token in the reply, as a tree and as text. */
    private static final int BYTES_PER_OBJECT = 600;

    private final IndexReader reader;
    private final IndexSchema schema;
    private final TermVectorOptions options;
    private long reportedBytes;

    private record Entry(String term, JsonObject json, float score) {}

    /** The statistics are those of this reader. */
    public TermVectorReport(IndexReader reader, IndexSchema schema, TermVectorOptions options) {
        this.reader = reader;
        this.schema = schema;
        this.options = options;
    }

    /** For a document of the reader. */
    public JsonObject ofIndexed(int doc) throws IOException {
        Fields vectors = reader.termVectors().get(doc);
        Set<String> names = selected();
        if (vectors != null && options.fields().isEmpty()) {
            vectors.forEach(names::add);
        }
        JsonObject.Builder report = JsonObject.builder();
        for (String name : names) {
            FieldType field = schema.mapping().field(name);
            if (field != null && field.hasTerms()) {
                Terms stored =
                        vectors == null || options.analyzers().containsKey(name) ? null : vectors.terms(field.name());
                report.putIfPresent(
                        name, describe(field, stored == null ? analyze(field, indexedTexts(doc, field)) : stored));
            }
        }
        return report.build();
    }

    /** For a document that is not in the index; the schema must know its fields. */
    public JsonObject ofArtificial(JsonObject source) throws IOException {
        Set<String> names = selected();
        if (options.fields().isEmpty()) {
            names.addAll(schema.mapping().fieldsMatching("*"));
        }
        JsonObject.Builder report = JsonObject.builder();
        for (String name : names) {
            FieldType field = schema.mapping().field(name);
            if (field != null && field.hasTerms() && !schema.mapping().isMetaField(name)) {
                report.putIfPresent(
                        name, describe(field, analyze(field, SourceTexts.of(source, field, schema.mapping()))));
            }
        }
        return report.build();
    }

    private Set<String> selected() {
        Set<String> names = new TreeSet<>(options.analyzers().keySet());
        options.fields().forEach(pattern -> names.addAll(schema.mapping().fieldsMatching(pattern)));
        return names;
    }

    private List<String> indexedTexts(int doc, FieldType field) {
        StoredDocument stored = new StoredDocuments(reader).read(doc, !field.isStored(), Set.of(field.name()));
        if (field.isStored()) {
            return stored.fields().getOrDefault(field.name(), List.of()).stream()
                    .map(value -> field.valueFromStored(value).toString())
                    .toList();
        }
        return stored.source() == null
                ? List.of()
                : SourceTexts.of(JsonText.parseObject(stored.source()), field, schema.mapping());
    }

    private @Nullable Terms analyze(FieldType field, List<String> values) throws IOException {

        List<String> texts = values.stream()
                .filter(value -> value.length() <= field.ignoreAbove())
                .toList();
        String named = options.analyzers().get(field.name());
        Analyzer analyzer =
                named == null ? field.indexAnalyzer() : schema.analyzers().analyzer(named);
        if (analyzer == null) {
            throw LarchException.illegalArgument("failed to find analyzer [" + named + "]");
        }
        if (texts.isEmpty() || !field.isSearchable()) {
            return null;
        }
        TermTally.requireRoom(analyzer, field.name(), texts, BYTES_PER_INDEXED_TOKEN);
        MemoryIndex index = new MemoryIndex(true, true);
        try {
            texts.forEach(text -> index.addField(field.name(), text, analyzer));
        } catch (BytesRefHash.MaxBytesLengthExceededException immense) {
            throw LarchException.illegalArgument(
                    "field [" + field.name() + "] has an immense term: " + immense.getMessage());
        }
        return MultiTerms.getTerms(index.createSearcher().getIndexReader(), field.name());
    }

    private @Nullable JsonObject describe(FieldType field, @Nullable Terms vector) throws IOException {
        if (vector == null) {
            return null;
        }
        String name = field.name();
        List<Entry> entries = new ArrayList<>();
        TermsEnum terms = vector.iterator();
        TermVectorOptions.TermChoice choice = options.choice();
        for (BytesRef bytes = terms.next(); bytes != null; bytes = terms.next()) {
            Term term = new Term(name, BytesRef.deepCopyOf(bytes));
            PostingsEnum postings = terms.postings(null, PostingsEnum.ALL);
            postings.nextDoc();
            int documents = options.termStatistics() || choice != null ? reader.docFreq(term) : 0;
            if (choice == null || choice.admits(term.text(), postings.freq(), documents)) {
                reserve(postings.freq(), bytes.length);
                float score = postings.freq() * new ClassicSimilarity().idf(documents, reader.getDocCount(name));
                entries.add(new Entry(term.text(), describe(term, documents, postings, vector), score));
            }
        }
        JsonObject.Builder byTerm = JsonObject.builder();
        if (choice == null) {
            entries.forEach(entry -> byTerm.put(entry.term, entry.json));
        } else {
            entries.stream()
                    .sorted(Comparator.comparingDouble(Entry::score).reversed())
                    .limit(choice.maxTerms())
                    .sorted(Comparator.comparing(Entry::term))
                    .forEach(entry -> byTerm.put(entry.term, entry.json.with("score", entry.score)));
        }
        return JsonObject.builder()
                .putIfPresent("field_statistics", options.fieldStatistics() ? statistics(name) : null)
                .put("terms", byTerm.build())
                .build();
    }

    private void reserve(int tokens, int termLength) {
        reportedBytes +=
                (1L + (options.positions() || options.offsets() || options.payloads() ? tokens : 0)) * BYTES_PER_OBJECT
                        + 4L * termLength;
        if (!WorkBudget.fitsAnyRequest(reportedBytes)) {
            throw LarchException.illegalArgument(
                    "the term vectors need more than a quarter of the heap; ask for fewer fields, or leave out [positions], [offsets] and [payloads]");
        }
    }

    private JsonObject statistics(String field) throws IOException {
        return JsonObject.builder()
                .put("sum_doc_freq", reader.getSumDocFreq(field))
                .put("doc_count", reader.getDocCount(field))
                .put("sum_ttf", reader.getSumTotalTermFreq(field))
                .build();
    }

    private JsonObject describe(Term term, int documents, PostingsEnum postings, Terms vector) throws IOException {
        JsonObject.Builder json = JsonObject.builder();
        if (options.termStatistics() && documents > 0) {
            json.put("doc_freq", documents).put("ttf", reader.totalTermFreq(term));
        }
        json.put("term_freq", postings.freq());
        boolean positions = options.positions() && vector.hasPositions();
        boolean offsets = options.offsets() && vector.hasOffsets();
        List<JsonObject> tokens = new ArrayList<>();
        for (int left = vector.hasPositions() || offsets ? postings.freq() : 0; left > 0; left--) {
            int position = postings.nextPosition();
            BytesRef payload = options.payloads() ? postings.getPayload() : null;
            tokens.add(JsonObject.builder()
                    .putIfPresent("position", positions ? position : null)
                    .putIfPresent("start_offset", offsets ? postings.startOffset() : null)
                    .putIfPresent("end_offset", offsets ? postings.endOffset() : null)
                    .putIfPresent("payload", payload == null ? null : BytesRef.deepCopyOf(payload).bytes)
                    .build());
        }
        return json.putIfPresent("tokens", tokens.stream().allMatch(JsonObject::isEmpty) ? null : tokens)
                .build();
    }
}
