package dev.larch.index.shard.documents;

import java.util.Set;

/**
 * Which document to read, and how much of it.
 *
 * @param realtime whether writes that searches do not see yet count
 */
public record IdLookup(String type, String id, boolean realtime, boolean withSource, Set<String> storedFields) {
    /** The latest version of a document, with its source. */
    public static IdLookup latest(String type, String id) {
        return new IdLookup(type, id, true, true, Set.of());
    }
}
