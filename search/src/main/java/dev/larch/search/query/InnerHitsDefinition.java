package dev.larch.search.query;

import dev.larch.common.json.JsonObject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/**
 * The {@code inner_hits} of a nested, has_child or has_parent query, on one shard.
 *
 * @param options the object as the request gave it
 * @param nestedPath null for a parent or children
 * @param query the inner query, which scores the inner hits
 * @param children the inner hits that the inner query asks for in turn
 */
public record InnerHitsDefinition(
        String name,
        JsonObject options,
        @Nullable String nestedPath,
        Query query,
        Join join,
        List<InnerHitsDefinition> children) {

    /** A filter for the documents that belong to one hit, which is given by its number in the searcher. */
    public Query joinedTo(IndexSearcher searcher, int document) {
        try {
            return join.select(searcher, document);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Selects the documents that are joined to one. */
    public interface Join {
        Query select(IndexSearcher searcher, int document) throws IOException;
    }
}
