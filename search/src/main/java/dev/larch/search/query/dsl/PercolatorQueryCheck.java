package dev.larch.search.query.dsl;

import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.StoredQueryCheck;
import dev.larch.script.ScriptEngine;
import dev.larch.script.ScriptLimits;
import dev.larch.script.painless.PainlessProgram;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.util.Objects;

/** Builds a query as it is stored in a {@code percolator} field, so that a mistake in it is refused at once. */
public final class PercolatorQueryCheck implements StoredQueryCheck {
    @Override
    public void check(IndexSchema schema, JsonObject query) {
        QuerySpec spec = QueryParsers.parseStored(query);
        // A stored script is looked up when the query runs; here an empty one stands in its place.
        ScriptEngine scripts = (source, kind) -> PainlessProgram.compile(
                        source.idOrSource(),
                        Objects.requireNonNullElse(source.source(), ""),
                        kind,
                        ScriptLimits.DEFAULT)
                .withParams(source.params());
        new QueryContext(schema, null, System.currentTimeMillis(), scripts)
                .forStoredQueries(null)
                .toQuery(spec);
    }
}
