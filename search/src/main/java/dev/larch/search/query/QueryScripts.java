package dev.larch.search.query;

import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptSource;
import dev.larch.search.script.SearchScript;

/** Compiles the scripts of queries. */
public final class QueryScripts {
    private QueryScripts() {}

    public static SearchScript compile(QueryContext context, ScriptSource source, ScriptContext kind) {
        SearchScript script = SearchScript.compile(context.scripts(), source, kind, context.schema());
        if (!script.isDeterministic()) {
            context.markUncacheable();
        }
        return script;
    }
}
