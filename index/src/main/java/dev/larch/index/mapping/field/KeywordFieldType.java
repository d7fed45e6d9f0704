package dev.larch.index.mapping.field;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.index.analysis.IndexAnalyzers;
import dev.larch.index.analysis.NamedAnalyzer;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.value.ValueKind;
import java.util.List;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexableFieldType;
import org.apache.lucene.search.SortField;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The type {@code keyword}: each value is one exact term, after an optional normalizer. */
public final class KeywordFieldType extends TermBasedFieldType {
    public static final Option<Integer> IGNORE_ABOVE =
            Option.integer("ignore_above", Integer.MAX_VALUE, 0).updatable();
    static final Option<String> INDEX_OPTIONS = Option.choice("index_options", "docs", "freqs");
    static final Option<Boolean> NORMS = Option.bool("norms", false);
    static final Option<String> NORMALIZER = Option.text("normalizer", null);
    static final Option<Boolean> SPLIT_QUERIES =
            Option.bool("split_queries_on_whitespace", false).updatable();
    static final Option<Json> NULL_TEXT = FieldOptions.nullValue(json -> json.asString("null_value"));
    static final List<Option<?>> OPTIONS = FieldOptions.basicAnd(
            NULL_TEXT,
            FieldOptions.EAGER_GLOBAL_ORDINALS,
            IGNORE_ABOVE,
            INDEX_OPTIONS,
            NORMS,
            FieldOptions.SIMILARITY,
            NORMALIZER,
            SPLIT_QUERIES);

    private final int ignoreAbove;
    private final boolean norms;
    private final @Nullable NamedAnalyzer normalizer;
    private final IndexableFieldType luceneType;

    KeywordFieldType(FieldDefinition definition) {
        super(definition);
        ignoreAbove = options().get(IGNORE_ABOVE);
        norms = options().get(NORMS) && isSearchable();
        String normalizerName = options().find(NORMALIZER);
        normalizer =
                normalizerName == null ? null : definition.index().analyzers().normalizer(normalizerName);
        if (normalizerName != null && normalizer == null) {
            throw ErrorCode.MAPPER_PARSING.error(
                    "normalizer [" + normalizerName + "] not found for field [" + name() + "]");
        }
        IndexOptions postings =
                options().get(INDEX_OPTIONS).equals("docs") ? IndexOptions.DOCS : IndexOptions.DOCS_AND_FREQS;
        luceneType = LuceneFields.termType(isSearchable() ? postings : IndexOptions.NONE, norms, hasDocValues());
    }

    @Override
    public boolean indexesWholeValues() {
        return true;
    }

    @Override
    public boolean isCollapsible() {
        return true;
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        String text = value.text();
        if (text.length() > ignoreAbove) {
            return;
        }
        BytesRef term = normalize(text);
        if (isSearchable() || hasDocValues()) {
            if (term.length > IndexWriter.MAX_TERM_LENGTH) {
                throw LarchException.illegalArgument("Document contains at least one immense term in field=\"" + name()
                        + "\" (whose UTF8 encoding is longer than the max length 32766), with " + term.length
                        + " bytes");
            }
            sink.add(
                    norms
                            ? LuceneFields.token(name(), luceneType, term)
                            : LuceneFields.bytes(name(), luceneType, term));
        }
        if (isStored()) {
            sink.add(new StoredField(name(), term.utf8ToString()));
        }
        markPresent(sink);
    }

    private BytesRef normalize(String text) {
        return normalizer == null ? LuceneFields.utf8(text) : normalizer.normalize(name(), text);
    }

    @Override
    public int ignoreAbove() {
        return ignoreAbove;
    }

    @Override
    public boolean hasNorms() {
        return norms;
    }

    @Override
    public NamedAnalyzer indexAnalyzer() {
        return normalizer == null ? IndexAnalyzers.keyword() : normalizer;
    }

    @Override
    public NamedAnalyzer searchAnalyzer() {
        if (!options().get(SPLIT_QUERIES)) {
            return indexAnalyzer();
        }
        NamedAnalyzer splitting = normalizer == null
                ? null
                : definition()
                        .index()
                        .analyzers()
                        .whitespaceNormalizer(options().get(NORMALIZER));
        return splitting == null ? IndexAnalyzers.whitespace() : splitting;
    }

    @Override
    public BytesRef indexedTerm(Object value) {
        return normalizer == null ? super.indexedTerm(value) : normalize(text(value));
    }

    @Override
    public ValueKind valueKind() {
        return fromDocValues(ValueKind.BYTES);
    }

    @Override
    public @Nullable SortField sortField(boolean reverse, boolean max, @Nullable Object missing) {
        return sortOnOrdinals(this, reverse, max, missing);
    }

    @Override
    public @Nullable Object valueFromSource(Json value, @Nullable String format) {
        refuseFormat(format);
        String text = value.asString(name());
        return text.length() > ignoreAbove ? null : normalize(text).utf8ToString();
    }
}
