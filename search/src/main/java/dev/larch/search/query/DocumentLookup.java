package dev.larch.search.query;

import dev.larch.common.json.JsonObject;
import org.jspecify.annotations.Nullable;

/**
 * Fetches a document that a query refers to. That happens while the query is parsed, on the node that coordinates, and
 * what the query needs of the document rides in its record. So no shard ever waits for another, and all shards see the
 * same document.
 */
@FunctionalInterface
public interface DocumentLookup {
    /**
     * Returns the source, or null if there is no such document.
     *
     * @param index null for the index that is being searched
     */
    @Nullable
    JsonObject source(@Nullable String index, @Nullable String type, String id, @Nullable String routing);
}
