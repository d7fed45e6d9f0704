package dev.larch.index.shard.documents;

import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.shard.entry.DocumentVersion;
import dev.larch.index.shard.entry.DocumentWrite;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A document that was looked up by its id. */
public record FoundDocument(DocumentVersion numbers, StoredDocument stored) {
    /** The stored fields that {@link #extras} reads. */
    public static Set<String> extraFields(Mapping mapping) {
        boolean any = mapping.isMetaField(MetaFields.PARENT) || mapping.isMetaField(MetaFields.TIMESTAMP);
        return any ? Set.of(MetaFields.PARENT, MetaFields.TIMESTAMP) : Set.of();
    }

    /** A document as it would be read back after a write. */
    public static FoundDocument of(DocumentWrite write, DocumentVersion numbers, boolean withSource) {
        DocumentExtras extras = write.extras();
        Map<String, List<Object>> fields = new LinkedHashMap<>();
        if (extras.parent() != null) {
            fields.put(MetaFields.PARENT, List.of(extras.parent()));
        }
        if (extras.timestamp() != null) {
            fields.put(MetaFields.TIMESTAMP, List.of(extras.timestamp()));
        }
        byte[] source = withSource ? write.withOwnSource().source().bytes : null;
        return new FoundDocument(
                numbers, new StoredDocument(write.type(), write.id(), write.routing(), source, fields));
    }

    public DocumentExtras extras() {
        List<Object> parent = stored.fields().get(MetaFields.PARENT);
        List<Object> timestamp = stored.fields().get(MetaFields.TIMESTAMP);
        return new DocumentExtras(
                parent != null && parent.getFirst() instanceof String id ? id : null,
                timestamp != null && timestamp.getFirst() instanceof Long millis ? millis : null,
                numbers.expiresAt());
    }
}
