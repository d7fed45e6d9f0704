package dev.larch.node.documents.write;

import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.shard.entry.WriteCondition;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * One write as a client or a job asks for it.
 *
 * @param index the name of an index or an alias
 * @param id null to have one generated
 * @param source JSON in UTF-8, which nobody may change afterwards; empty for an update or a delete
 */
public record WriteRequest(
        WriteAction action,
        String index,
        String type,
        @Nullable String id,
        @Nullable String routing,
        WriteCondition condition,
        BytesRef source,
        WriteDetails details) {
    public static final BytesRef NO_SOURCE = new BytesRef();

    public static WriteRequest index(String index, @Nullable String id, byte[] source) {
        return new WriteRequest(
                WriteAction.INDEX,
                index,
                DocumentKey.DEFAULT_TYPE,
                id,
                null,
                WriteCondition.NONE,
                new BytesRef(source),
                WriteDetails.NONE);
    }

    public static WriteRequest delete(
            String index, String type, String id, @Nullable String routing, WriteCondition condition) {
        return new WriteRequest(WriteAction.DELETE, index, type, id, routing, condition, NO_SOURCE, WriteDetails.NONE);
    }

    public WriteRequest withCondition(WriteCondition required) {
        return new WriteRequest(action, index, type, id, routing, required, source, details);
    }

    public WriteRequest withDetails(WriteDetails changed) {
        return new WriteRequest(action, index, type, id, routing, condition, source, changed);
    }
}
