package dev.larch.node.documents.write;

import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.ParsedDocument;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.node.documents.read.GetResult;
import org.jspecify.annotations.Nullable;

/**
 * What became of a request before the log: a write to log, a result without one, or a mapping that must come first.
 */
sealed interface PreparedWrite {
    /** A write for the log. */
    record Ready(DocumentWrite write, @Nullable ParsedDocument parsed) implements PreparedWrite {}

    /** A failure, or an update that changes nothing, with what that was asked to return. */
    record Finished(WriteResult result, @Nullable GetResult document) implements PreparedWrite {}

    /** The document has fields that the cluster state must confirm. */
    record NeedsMapping(String type, JsonObject update) implements PreparedWrite {}
}
