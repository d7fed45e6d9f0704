package dev.larch.search.query.score;

import dev.larch.common.error.LarchException;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptSource;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QueryScripts;
import dev.larch.search.script.LeafScript;
import dev.larch.search.script.SearchScript;
import org.apache.lucene.index.LeafReaderContext;

/** A score that a script computes. */
public record ScriptFunction(ScriptSource script) implements ScoreFunction {
    @Override
    public Bound bind(QueryContext context) {
        SearchScript compiled = QueryScripts.compile(context, script, ScriptContext.SCORE);
        return new Bound() {
            @Override
            public Leaf forLeaf(LeafReaderContext leaf) {
                LeafScript run = compiled.forLeaf(leaf);
                return (document, queryScore) -> {
                    run.setDocument(document);
                    run.setScore(queryScore);
                    double score = run.runAsDouble();
                    if (!(score >= 0)) {
                        throw LarchException.illegalArgument(
                                "script score function must not produce negative scores, but got: [" + score + "]");
                    }
                    return score;
                };
            }

            @Override
            public boolean needsScore() {
                return compiled.needsScore();
            }
        };
    }

    @Override
    public String description() {
        return "script score function, computed with script:\"" + script + "\"";
    }
}
