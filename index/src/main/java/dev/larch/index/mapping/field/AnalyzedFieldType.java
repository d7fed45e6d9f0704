package dev.larch.index.mapping.field;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.index.analysis.IndexAnalyzers;
import dev.larch.index.analysis.NamedAnalyzer;
import dev.larch.index.mapping.option.Option;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexableFieldType;
import org.apache.lucene.search.FieldExistsQuery;
import org.apache.lucene.search.Query;

/** A field whose values are split into tokens by an analyzer: what {@code text} and its relatives share. */
public abstract class AnalyzedFieldType extends TermBasedFieldType {
    static final Option<String> ANALYZER = Option.text("analyzer", "default").printedWhenGiven();
    static final Option<String> SEARCH_ANALYZER =
            Option.text("search_analyzer", null).updatable();
    static final Option<String> SEARCH_QUOTE_ANALYZER =
            Option.text("search_quote_analyzer", null).updatable();
    static final Option<String> INDEX_OPTIONS = Option.choice("index_options", "positions", "docs", "freqs", "offsets");
    static final Option<Boolean> NORMS = Option.bool("norms", true).updatableIf((_, to) -> Boolean.FALSE.equals(to));
    static final Option<String> TERM_VECTOR = Option.choice(
            "term_vector",
            "no",
            "yes",
            "with_positions",
            "with_offsets",
            "with_positions_offsets",
            "with_positions_payloads",
            "with_positions_offsets_payloads");
    static final Option<Integer> POSITION_GAP = Option.integer("position_increment_gap", -1, -1);
    static final List<Option<?>> TEXT_OPTIONS = List.of(
            FieldOptions.INDEX,
            FieldOptions.STORE,
            INDEX_OPTIONS,
            NORMS,
            TERM_VECTOR,
            ANALYZER,
            SEARCH_ANALYZER,
            SEARCH_QUOTE_ANALYZER,
            FieldOptions.SIMILARITY,
            FieldOptions.META);

    private final NamedAnalyzer indexAnalyzer;
    private final NamedAnalyzer searchAnalyzer;
    private final NamedAnalyzer searchQuoteAnalyzer;
    private final IndexableFieldType luceneType;
    private final boolean norms;

    AnalyzedFieldType(FieldDefinition definition) {
        super(definition);
        IndexAnalyzers analyzers = definition.index().analyzers();
        NamedAnalyzer own =
                options().isGiven(ANALYZER) ? analyzer(definition, options().get(ANALYZER)) : null;
        NamedAnalyzer search = options().isGiven(SEARCH_ANALYZER)
                ? analyzer(definition, options().get(SEARCH_ANALYZER))
                : own;
        NamedAnalyzer quote = options().isGiven(SEARCH_QUOTE_ANALYZER)
                ? analyzer(definition, options().get(SEARCH_QUOTE_ANALYZER))
                : search;
        indexAnalyzer = withGap(own == null ? analyzers.defaultIndexAnalyzer() : own);
        searchAnalyzer = withGap(search == null ? analyzers.defaultSearchAnalyzer() : search);
        searchQuoteAnalyzer = withGap(quote == null ? analyzers.defaultSearchQuoteAnalyzer() : quote);
        indexAnalyzer.checkUsableForIndexing();
        norms = options().get(NORMS) && options().get(FieldOptions.INDEX);
        // Lucene cannot stop writing a field's norms. Where they are off, the similarity writes a constant, which is
        // free.
        luceneType = LuceneFields.textType(postings(), true, options().get(TERM_VECTOR));
        if (options().isGiven(POSITION_GAP) && !indexesPositions()) {
            throw LarchException.illegalArgument(
                    "Cannot set position_increment_gap on field [" + name() + "] without positions enabled");
        }
    }

    /** Spells out the analyzers that a more special one overrides, and drops those that merely repeat the one before. */
    public static JsonObject withCanonicalAnalyzers(JsonObject field) {
        Json search = field.get(SEARCH_ANALYZER.name());
        Json quote = field.get(SEARCH_QUOTE_ANALYZER.name());
        if (search == null && quote == null) {
            return field;
        }
        Json index = Objects.requireNonNullElse(field.get("analyzer"), Json.of("default"));
        Json searchOrIndex = search == null ? index : search;
        JsonObject.Builder canonical =
                field.toBuilder().put("analyzer", index).put(SEARCH_ANALYZER.name(), searchOrIndex);
        if (quote == null || quote.equals(searchOrIndex)) {
            canonical.remove(SEARCH_QUOTE_ANALYZER.name());
            if (searchOrIndex.equals(index)) {
                canonical.remove(SEARCH_ANALYZER.name());
            }
        }
        return canonical.build();
    }

    static NamedAnalyzer analyzer(FieldDefinition field, String name) {
        NamedAnalyzer analyzer = field.index().analyzers().analyzer(name);
        if (analyzer == null) {
            throw LarchException.illegalArgument("analyzer [" + name + "] has not been configured in mappings");
        }
        return analyzer;
    }

    private NamedAnalyzer withGap(NamedAnalyzer analyzer) {
        return options().isGiven(POSITION_GAP)
                ? analyzer.withPositionGap(options().get(POSITION_GAP))
                : analyzer;
    }

    final IndexOptions postings() {
        return switch (options().get(INDEX_OPTIONS)) {
            case "docs" -> IndexOptions.DOCS;
            case "freqs" -> IndexOptions.DOCS_AND_FREQS;
            case "offsets" -> IndexOptions.DOCS_AND_FREQS_AND_POSITIONS_AND_OFFSETS;
            default -> IndexOptions.DOCS_AND_FREQS_AND_POSITIONS;
        };
    }

    private boolean indexesPositions() {
        return options().get(FieldOptions.INDEX)
                && postings().compareTo(IndexOptions.DOCS_AND_FREQS_AND_POSITIONS) >= 0;
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        String text = value.text();
        if (isSearchable()) {
            sink.add(LuceneFields.text(name(), luceneType, text));
            for (FieldType helper : helperFields()) {
                helper.index(value, sink);
            }
        }
        if (isStored()) {
            sink.add(new StoredField(name(), text));
        }
        if (!isSearchable()) {
            markPresent(sink);
        }
    }

    @Override
    public Query existsQuery() {
        return isSearchable() ? new FieldExistsQuery(name()) : super.existsQuery();
    }

    /** How the field is indexed: its postings, norms and term vectors. Highlighters choose their method by it. */
    public final IndexableFieldType luceneType() {
        return luceneType;
    }

    @Override
    public final boolean isTokenized() {
        return true;
    }

    @Override
    public final boolean hasPositions() {
        return indexesPositions();
    }

    @Override
    public final boolean hasNorms() {
        return norms;
    }

    @Override
    public final NamedAnalyzer indexAnalyzer() {
        return indexAnalyzer;
    }

    @Override
    public final NamedAnalyzer searchAnalyzer() {
        return searchAnalyzer;
    }

    @Override
    public final NamedAnalyzer searchQuoteAnalyzer() {
        return searchQuoteAnalyzer;
    }
}
