package dev.larch.search.query;

import dev.larch.common.json.JsonObject;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Fetches a document that a query refers to. That happens while the query is parsed, on the node that coordinates, so
 * that no shard ever waits for another and all shards see the same document.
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

    /** Lets all queries that the work parses fetch documents. */
    static <T> T during(DocumentLookup lookup, Supplier<T> work) {
        return ScopedValue.where(CurrentLookup.VALUE, lookup).call(work::get);
    }
}
