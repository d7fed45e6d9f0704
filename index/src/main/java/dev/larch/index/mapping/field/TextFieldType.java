package dev.larch.index.mapping.field;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.value.ValueKind;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SortedSetDocValues;
import org.jspecify.annotations.Nullable;

/** The type {@code text}: full text, split into tokens. */
public final class TextFieldType extends AnalyzedFieldType {

    static final Option<Boolean> FIELDDATA = Option.bool("fielddata", false).updatable();
    static final Option<JsonObject> FREQUENCY_FILTER = Option.of(
                    "fielddata_frequency_filter", FrequencyFilter.KEEPS_ALL, FrequencyFilter::normalize)
            .updatable();
    static final Option<JsonObject> INDEX_PREFIXES = Option.of("index_prefixes", null, PrefixField::normalize);
    static final Option<Boolean> INDEX_PHRASES = Option.bool("index_phrases", false);
    static final List<Option<?>> OPTIONS = FieldOptions.join(
            TEXT_OPTIONS,
            FieldOptions.BOOST,
            POSITION_GAP,
            FieldOptions.EAGER_GLOBAL_ORDINALS,
            FIELDDATA,
            FREQUENCY_FILTER,
            INDEX_PREFIXES,
            INDEX_PHRASES,
            KeywordFieldType.IGNORE_ABOVE,
            FieldOptions.NULL_VALUE);
    private final int ignoreAbove;

    private final @Nullable PrefixField prefixField;
    private final @Nullable ShingleField phraseField;
    private final List<FieldType> helperFields;

    TextFieldType(FieldDefinition definition) {
        super(definition);
        ignoreAbove = options().get(KeywordFieldType.IGNORE_ABOVE);
        JsonObject prefixes = options().find(INDEX_PREFIXES);
        boolean phrases = options().get(INDEX_PHRASES);
        if (!isSearchable() && (prefixes != null || phrases)) {
            throw LarchException.illegalArgument("Cannot set " + (phrases ? "index_phrases" : "index_prefixes")
                    + " on unindexed field [" + name() + "]");
        }
        if (!isSearchable() && options().get(FIELDDATA)) {
            throw LarchException.illegalArgument(
                    "Cannot enable fielddata on a [text] field that is not indexed: [" + name() + "]");
        }
        if (phrases && !hasPositions()) {
            throw LarchException.illegalArgument(
                    "Cannot set index_phrases on field [" + name() + "] if positions are not enabled");
        }
        prefixField = prefixes == null ? null : PrefixField.forText(this, prefixes);
        phraseField = phrases ? new ShingleField(this, "_index_phrase", 2, null) : null;
        helperFields = Stream.<FieldType>concat(Stream.ofNullable(prefixField), Stream.ofNullable(phraseField))
                .toList();
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        if (value.text().length() <= ignoreAbove) {
            super.index(value, sink);
        }
    }

    /** With {@code index_prefixes}: the field that holds the beginnings of each token, at the token's position. */
    @Override
    public @Nullable PrefixField prefixField() {
        return prefixField;
    }

    /** With {@code index_phrases}: the field that holds each pair of neighbouring tokens as one term. */
    @Override
    public List<ShingleField> shingleFields() {
        return phraseField == null ? List.of() : List.of(phraseField);
    }

    @Override
    public List<FieldType> helperFields() {
        return helperFields;
    }

    @Override
    public boolean isAggregatable() {
        return options().get(FIELDDATA);
    }

    @Override
    public ValueKind valueKind() {
        if (!isAggregatable()) {
            throw LarchException.illegalArgument("Text fields are not optimised for operations that require "
                    + "per-document field data like aggregations and sorting, so these operations are disabled by "
                    + "default. Please use a keyword field instead. Alternatively, set fielddata=true on [" + name()
                    + "] in order to load field data by uninverting the inverted index. Note that this can use "
                    + "significant memory.");
        }
        return ValueKind.BYTES;
    }

    @Override
    public SortedSetDocValues ordinals(LeafReader reader) throws IOException {
        return definition()
                .index()
                .fielddata()
                .ordinals(reader, name(), FrequencyFilter.of(options().get(FREQUENCY_FILTER)));
    }
}
