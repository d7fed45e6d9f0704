package dev.larch.index.mapping.field;

import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.option.OptionValues;
import java.util.List;

/** The field {@code _all}: the text of a document's other fields, so that a search need not name any. */
public final class AllFieldType extends AnalyzedFieldType {
    public static final List<Option<?>> OPTIONS = List.of(
            FieldOptions.STORE,
            INDEX_OPTIONS,
            NORMS,
            TERM_VECTOR,
            ANALYZER,
            SEARCH_ANALYZER,
            SEARCH_QUOTE_ANALYZER,
            FieldOptions.SIMILARITY,
            POSITION_GAP);

    public AllFieldType(OptionValues options, IndexContext index) {
        super(new FieldDefinition(MetaFields.ALL, MetaFields.ALL, options, List.of(), List.of(), index));
    }

    /** Adds a value of a field with the given {@code boost}. */
    public void index(SourceValue value, float boost, FieldSink sink) {
        index(value, sink);
    }
}
