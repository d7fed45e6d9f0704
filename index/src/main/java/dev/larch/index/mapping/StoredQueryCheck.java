package dev.larch.index.mapping;

import dev.larch.common.json.JsonObject;

/**
 * Checks the query in a {@code percolator} field as its document is indexed. Queries are parsed a module further up,
 * which provides this through {@link java.util.ServiceLoader}.
 */
public interface StoredQueryCheck {
    /** Fails with a 400 if the query could not run on the index. */
    void check(IndexSchema schema, JsonObject query);
}
