package dev.larch.index.shard.entry;

import dev.larch.common.error.LarchException;
import dev.larch.index.cost.DocumentRoom;
import dev.larch.index.cost.WorkBudget;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.ParsedDocument;
import java.util.Objects;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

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

    /**
     * Parses the document, and fails with a 400 if indexing it would take too many steps or too much heap. This verdict
     * is made once, before the log; what the log holds is never measured against a limit again.
     */
    public ParsedDocument admit(IndexSchema schema, DocumentRoom room) {
        WorkBudget budget = schema.budgetFor(source.length, room);
        try (budget) {
            ParsedDocument parsed = parse(schema);
            return parsed.mappingUpdate() == null ? schema.admit(parsed, budget) : parsed;
        } catch (LarchException failure) {
            if (budget.hasRefused()) {
                LoggerFactory.getLogger(DocumentWrite.class)
                        .warn(
                                "Refused a document of {} bytes for index [{}]: {}",
                                source.length,
                                schema.name(),
                                failure.reason());
            }
            throw failure;
        }
    }

    /** The same write with a source that is a whole array, and so keeps no larger request in memory. */
    public DocumentWrite withOwnSource() {
        return source.length == source.bytes.length
                ? this
                : new DocumentWrite(
                        kind, type, id, generatedId, routing, condition, extras, BytesRef.deepCopyOf(source));
    }
}
