package dev.larch.search.script;

import dev.larch.index.mapping.IndexSchema;
import dev.larch.script.Script;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptEngine;
import dev.larch.script.ScriptRun;
import dev.larch.script.ScriptSource;
import org.apache.lucene.index.LeafReaderContext;

/** A compiled script that reads the documents of one index. Thread-safe. */
public final class SearchScript {
    private final Script script;
    private final ScriptContext context;
    private final IndexSchema schema;

    private SearchScript(Script script, ScriptContext context, IndexSchema schema) {
        this.script = script;
        this.context = context;
        this.schema = schema;
    }

    /** The context must be one that has {@code doc}. */
    public static SearchScript compile(
            ScriptEngine engine, ScriptSource source, ScriptContext context, IndexSchema schema) {
        return new SearchScript(engine.compile(source, context), context, schema);
    }

    public boolean needsScore() {
        return script.uses(LeafScript.SCORE);
    }

    public boolean uses(String variable) {
        return script.uses(variable);
    }

    public boolean isDeterministic() {
        return script.isDeterministic();
    }

    public LeafScript forLeaf(LeafReaderContext leaf) {
        LeafDocument document = new LeafDocument(schema, leaf);
        ScriptRun run = script.newRun();
        run.set("params", new LeafParams(run.params(), document));
        run.set("doc", document);
        if (context == ScriptContext.SCORE) {
            run.set(ScriptContext.FUNCTIONS, new ScoreScriptFunctions(document));
        }
        return new LeafScript(run, document, needsScore());
    }
}
