package dev.larch.index.mapping;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.index.analysis.IndexAnalyzers;
import dev.larch.index.cost.DocumentCost;
import dev.larch.index.cost.DocumentRoom;
import dev.larch.index.cost.TermTally;
import dev.larch.index.cost.WorkBudget;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.IndexContext;
import dev.larch.index.mapping.similarity.Similarities;
import dev.larch.index.mapping.value.FielddataCache;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.Predicate;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.DelegatingAnalyzerWrapper;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.similarities.Similarity;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** What the settings and the mapping of an index mean for indexing and searching it. Immutable and thread-safe. */
public final class IndexSchema {
    private final String uuid;
    private final Path configFolder;
    private final Mapping mapping;
    private final Similarities similarities;
    private final Similarity similarity;
    private final Analyzer indexAnalyzer;
    private final DocumentParser parser;

    private IndexSchema(String uuid, Path configFolder, Mapping mapping, Similarities similarities) {
        this.uuid = uuid;
        this.configFolder = configFolder;
        this.mapping = mapping;
        this.similarities = similarities;
        this.similarity = similarities.forFields(mapping.fields());
        this.indexAnalyzer = new AnalyzerByField(mapping);
        this.parser = new DocumentParser(mapping, query -> QueryChecks.ALL.forEach(check -> check.check(this, query)));
    }

    /**
     * Opens a stored mapping, given by type name. A mapping from a user goes through {@link #merge} instead, which also
     * applies the limits and the rules that span fields.
     */
    public static IndexSchema of(String name, String uuid, Settings settings, JsonObject mappings, Path configFolder) {
        return of(name, uuid, settings, mappings, configFolder, new FielddataCache());
    }

    /** The schema of an index whose shards a node searches, and whose fielddata thus counts against the node's limit. */
    public static IndexSchema of(
            String name,
            String uuid,
            Settings settings,
            JsonObject mappings,
            Path configFolder,
            FielddataCache fielddata) {
        IndexContext index = new IndexContext(name, settings, IndexAnalyzers.build(settings, configFolder), fielddata);
        return new IndexSchema(uuid, configFolder, read(index, mappings), new Similarities(settings));
    }

    /** The same index with other settings or another stored mapping. Analyzers are kept unless their settings changed. */
    public IndexSchema updated(Settings settings, JsonObject mappings) {
        Predicate<String> analysis = key -> key.startsWith("index.analysis.") || key.endsWith("_diff");
        IndexAnalyzers analyzers = settings.filter(analysis).equals(settings().filter(analysis))
                ? analyzers()
                : IndexAnalyzers.build(settings, configFolder);
        IndexContext index = new IndexContext(name(), settings, analyzers, fielddata());
        return new IndexSchema(uuid, configFolder, read(index, mappings), new Similarities(settings));
    }

    private static Mapping read(IndexContext index, JsonObject mappings) {
        Map<String, TypeMapping> types = new LinkedHashMap<>();
        mappings.forEach(
                (type, definition) -> types.put(type, TypeMapping.read(type, definition.asObject(type), index)));
        return new Mapping(index, types);
    }

    /** Adds the mappings, by type name, that an index is created with. */
    public IndexSchema withInitialMappings(JsonObject mappings) {
        List<String> types = new ArrayList<>(mappings.keys());
        types.sort(Comparator.comparing(type -> !type.equals(TypeMapping.TEMPLATE_TYPE)));
        Mapping merged = mapping;
        for (String type : types) {
            try {
                merged = MappingUpdates.apply(merged, type, mappings.object(type), MappingMerger.STRICT);
            } catch (LarchException failure) {
                if (failure.is(ErrorCode.INVALID_TYPE_NAME)) {
                    throw failure;
                }
                throw ErrorCode.MAPPER_PARSING
                        .error("Failed to parse mapping [" + type + "]: " + failure.reason(), failure)
                        .withRootCauses(failure.is(ErrorCode.MAPPER_PARSING) ? List.of(failure) : List.of());
            }
        }
        IndexSorting.read(settings(), merged);
        return checked(merged);
    }

    private IndexSchema checked(Mapping updated) {
        MappingChecks.check(updated);
        return new IndexSchema(uuid, configFolder, updated, similarities);
    }

    /** Applies a user's update to a type, or fails with a 400 that names each conflict. */
    public IndexSchema merge(String type, JsonObject update) {
        return checked(MappingUpdates.apply(mapping, type, update, MappingMerger.STRICT));
    }

    /** Adds the fields that a document brought. One that another document has mapped in the meantime stays as it is. */
    public IndexSchema mergeDynamic(String type, JsonObject update) {
        return checked(MappingUpdates.apply(mapping, type, update, MappingMerger.KEEP_EXISTING));
    }

    /** Turns a JSON source into Lucene documents, or fails with a 400. The result does not refer to the bytes. */
    public ParsedDocument parse(
            String type, String id, @Nullable String routing, byte[] source, int offset, int length) {
        return parser.parse(type, id, routing, source, offset, length);
    }

    /** Opens the budget in which a document on its way to the log is parsed and admitted. */
    public WorkBudget budgetFor(int sourceLength, DocumentRoom room) {
        return WorkBudget.forNewDocument(parser.maxSteps(), room).allowFor(sourceLength);
    }

    /** Opens the budget of a request that indexes documents only for itself. */
    public WorkBudget budgetForRequest() {
        return WorkBudget.forRequest(parser.maxSteps());
    }

    /** Makes sure that the analysis of a document, which was parsed within the budget, also stays within it. */
    public ParsedDocument admit(ParsedDocument parsed, WorkBudget budget) {
        DocumentCost cost = TermTally.admit(parsed.documents(), parsed.cost(), indexAnalyzer, budget);
        return new ParsedDocument(parsed.documents(), parsed.mappingUpdate(), parsed.filteredSource(), cost);
    }

    /** Starts to gather the new fields of several documents. */
    public MappingPlan planFields() {
        return new MappingPlan(mapping, parser);
    }

    /** The fields for a document's {@code _timestamp} and {@code _parent}, which the request gives and not the source. */
    public List<IndexableField> requestFields(String type, String id, long timestampMillis, @Nullable String parentId) {
        return parser.requestFields(type, id, timestampMillis, parentId);
    }

    /** The term and stored value of {@code _id}. The only type of an index costs no bytes, whatever its name. */
    public BytesRef key(String type, String id) {
        return new DocumentKey(mapping.isSingleType() ? DocumentKey.DEFAULT_TYPE : type, id).encode();
    }

    public String name() {
        return mapping.index().indexName();
    }

    public String uuid() {
        return uuid;
    }

    public Settings settings() {
        return mapping.index().settings();
    }

    public IndexAnalyzers analyzers() {
        return mapping.index().analyzers();
    }

    /** Shared by all the indices of a node. */
    public FielddataCache fielddata() {
        return mapping.index().fielddata();
    }

    public Mapping mapping() {
        return mapping;
    }

    /** Analyzes each field as its mapping says. It holds nothing that needs closing. */
    public Analyzer indexAnalyzer() {
        return indexAnalyzer;
    }

    public Similarity similarity() {
        return similarity;
    }

    public @Nullable Sort indexSort() {
        return IndexSorting.read(settings(), mapping);
    }

    private static final class AnalyzerByField extends DelegatingAnalyzerWrapper {
        private final Mapping mapping;

        AnalyzerByField(Mapping mapping) {
            super(PER_FIELD_REUSE_STRATEGY);
            this.mapping = mapping;
        }

        @Override
        protected Analyzer getWrappedAnalyzer(String name) {
            FieldType field = mapping.field(name);
            return field == null ? mapping.index().analyzers().defaultIndexAnalyzer() : field.indexAnalyzer();
        }
    }

    private static final class QueryChecks {
        static final List<StoredQueryCheck> ALL =
                ServiceLoader.load(StoredQueryCheck.class, IndexSchema.class.getClassLoader()).stream()
                        .map(ServiceLoader.Provider::get)
                        .toList();
    }
}
