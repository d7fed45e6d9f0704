package dev.larch.index.mapping;

import dev.larch.common.json.JsonObject;
import dev.larch.index.cost.DocumentCost;
import java.util.List;
import org.apache.lucene.index.IndexableField;
import org.jspecify.annotations.Nullable;

/**
 * A document as Lucene takes it.
 *
 * @param documents one list of fields for each nested object, and the root last; the caller may add to them
 * @param mappingUpdate the fields that the mapping must gain first, for {@link IndexSchema#mergeDynamic}
 * @param filteredSource what to store in place of the source, where the mapping has includes or excludes
 * @param cost the heap that it takes until Lucene has it
 */
public record ParsedDocument(
        List<List<IndexableField>> documents,
        @Nullable JsonObject mappingUpdate,
        @SuppressWarnings("ArrayRecordComponent") byte @Nullable [] filteredSource,
        DocumentCost cost) {
    public List<IndexableField> root() {
        return documents.getLast();
    }
}
