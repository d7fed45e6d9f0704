package dev.larch.node.indices;

import dev.larch.cluster.state.AliasMetadata;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.node.names.IndexNames;
import dev.larch.script.ScriptEngine;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.query.dsl.QueryParsers;
import java.io.IOException;
import java.time.Clock;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.MultiReader;
import org.apache.lucene.search.IndexSearcher;

/** Checks an alias against the index that it is added to. */
public record AliasChecks(ScriptEngine scripts, Clock clock) {
    public void check(String name, AliasMetadata alias, IndexSchema schema) {
        IndexNames.checkAlias(name, alias);
        JsonObject filter = alias.filter();
        if (filter == null) {
            return;
        }
        try (IndexReader nothing = new MultiReader()) {
            // A document that the filter looks up need not exist yet.
            QuerySpec query = QueryParsers.parse(filter, (_, _, _, _) -> JsonObject.EMPTY);
            new QueryContext(schema, new IndexSearcher(nothing), clock.millis(), scripts).toQuery(query);
        } catch (IOException | LarchException failure) {
            throw ErrorCode.ILLEGAL_ARGUMENT.error("failed to parse filter for alias [" + name + "]", failure);
        }
    }
}
