package dev.larch.node.documents.read;

import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.source.SourceFilter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which parts of a document a reply holds.
 *
 * @param fields stored fields by name
 * @param fieldsFromSource whether a field that is not stored is taken from the source, as before Elasticsearch 5
 */
public record DocumentParts(SourceFilter source, List<String> fields, boolean fieldsFromSource) {
    public static final DocumentParts SOURCE = new DocumentParts(SourceFilter.ALL, List.of(), false);

    /** Naming fields turns the source off, unless it is asked for too. */
    public static DocumentParts of(
            @Nullable SourceFilter source, @Nullable List<String> fields, boolean fieldsFromSource) {
        if (fields == null) {
            return source == null ? SOURCE : new DocumentParts(source, List.of(), fieldsFromSource);
        }
        SourceFilter implied = fields.contains(MetaFields.SOURCE) ? SourceFilter.ALL : SourceFilter.NONE;
        return new DocumentParts(source == null ? implied : source, fields, fieldsFromSource);
    }
}
