package dev.larch.index.shard.entry;

import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.ParsedDocument;
import java.util.Objects;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * One change to one document.
 *
 * @param generatedId the id is new, so the document cannot exist yet
 * @param source JSON in UTF-8; empty for a delete
 */
public record DocumentWrite(
        WriteKind kind,
        String type,
        String id,
        boolean generatedId,
        @Nullable String routing,
        WriteCondition condition,
        DocumentExtras extras,
        BytesRef source) {

    public ParsedDocument parse(IndexSchema schema) {
        ParsedDocument parsed = schema.parse(type, id, routing, source.bytes, source.offset, source.length);
        if (parsed.mappingUpdate() == null
                && (extras.timestamp() != null
                        || extras.parent() != null
                        || !schema.mapping().isSingleType())) {
            long timestamp = Objects.requireNonNullElse(extras.timestamp(), 0L);
            parsed.root().addAll(schema.requestFields(type, id, timestamp, extras.parent()));
        }
        return parsed;
    }

    /** The same write with a source that is a whole array, and so keeps no larger request in memory. */
    public DocumentWrite withOwnSource() {
        return source.length == source.bytes.length
                ? this
                : new DocumentWrite(
                        kind, type, id, generatedId, routing, condition, extras, BytesRef.deepCopyOf(source));
    }
}
