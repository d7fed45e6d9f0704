package dev.larch.node.documents.read;

import dev.larch.index.shard.entry.WriteCondition;
import org.jspecify.annotations.Nullable;

/**
 * A read of one document by its id.
 *
 * @param type null for whichever type the document has
 * @param refresh refresh the shard first
 * @param version the version that the document must have, or {@link WriteCondition#ANY_VERSION}
 */
public record GetRequest(
        String index,
        @Nullable String type,
        String id,
        @Nullable String routing,
        DocumentParts parts,
        @Nullable String preference,
        boolean realtime,
        boolean refresh,
        long version) {

    /** The latest version of a document with its whole source. */
    public static GetRequest of(String index, @Nullable String type, String id, @Nullable String routing) {
        return new GetRequest(
                index, type, id, routing, DocumentParts.SOURCE, null, true, false, WriteCondition.ANY_VERSION);
    }

    GetRequest withRouting(@Nullable String resolved) {
        return new GetRequest(index, type, id, resolved, parts, preference, realtime, refresh, version);
    }
}
