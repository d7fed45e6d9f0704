package dev.larch.node.jobs.walk;

import dev.larch.index.shard.entry.DocumentExtras;
import org.jspecify.annotations.Nullable;

/**
 * A document that a job has read.
 *
 * @param source null if the job has no use for it, or the index keeps none
 */
public record SourceDocument(
        String index,
        String type,
        String id,
        @Nullable String routing,
        DocumentExtras extras,
        long version,
        long seqNo,
        long primaryTerm,
        byte @Nullable [] source) {
    /** How an error names a document. */
    public static String name(String index, String type, String id) {
        return "[" + index + "][" + type + "][" + id + "]";
    }

    public String name() {
        return name(index, type, id);
    }
}
