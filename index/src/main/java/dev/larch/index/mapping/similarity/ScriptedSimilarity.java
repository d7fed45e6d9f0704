package dev.larch.index.mapping.similarity;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.script.ScriptApi;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptLimits;
import dev.larch.script.ScriptProgram;
import dev.larch.script.ScriptRun;
import dev.larch.script.ScriptSource;
import dev.larch.script.painless.PainlessProgram;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.search.CollectionStatistics;
import org.apache.lucene.search.TermStatistics;
import org.apache.lucene.search.similarities.Similarity;
import org.apache.lucene.util.SmallFloat;
import org.jspecify.annotations.Nullable;

/** Scores with a Painless {@code script}; an optional {@code weight_script} computes once what no document changes. */
public final class ScriptedSimilarity extends Similarity {
    private final ScriptSource source;
    private final ScriptProgram script;
    private final @Nullable ScriptSource weightSource;
    private final @Nullable ScriptProgram weightScript;

    ScriptedSimilarity(Settings definition, boolean discountOverlaps) {
        super(discountOverlaps);
        JsonObject json = definition.toNestedJson();
        source = ScriptSource.parse(json.fields("similarity").required("script"));
        script = compile(source, ScriptContext.SIMILARITY);
        weightSource = json.has("weight_script") ? ScriptSource.parse(json.object("weight_script")) : null;
        weightScript = weightSource == null ? null : compile(weightSource, ScriptContext.SIMILARITY_WEIGHT);
    }

    private static ScriptProgram compile(ScriptSource script, ScriptContext context) {
        if (!script.toJson().has("source")
                || !script.toJson()
                        .fields("script")
                        .string("lang", ScriptSource.PAINLESS)
                        .equals(ScriptSource.PAINLESS)) {
            throw LarchException.notImplemented("A similarity whose script is not inline Painless");
        }
        return PainlessProgram.compile(script.idOrSource(), script.idOrSource(), context, ScriptLimits.DEFAULT);
    }

    @Override
    public SimScorer scorer(float boost, CollectionStatistics collection, TermStatistics... terms) {
        List<Map<String, Object>> inputs = new ArrayList<>();
        for (TermStatistics term : terms) {
            Map<String, Object> input = new HashMap<>();
            input.put("query", new ScoredQuery(boost));
            input.put(
                    "field",
                    new ScoredField(collection.docCount(), collection.sumDocFreq(), collection.sumTotalTermFreq()));
            input.put("term", new ScoredTerm(term.docFreq(), term.totalTermFreq()));
            double weight = weightScript == null || weightSource == null
                    ? 1
                    : start(weightScript, weightSource, input).runAsDouble();
            input.put("weight", weight);
            inputs.add(input);
        }
        // Lucene shares a scorer between the threads that search its segments, so each score has a run of its own.
        return new SimScorer() {
            @Override
            public float score(float frequency, long norm) {
                double sum = 0;
                for (Map<String, Object> input : inputs) {
                    ScriptRun run = start(script, source, input);
                    run.set("doc", new ScoredDocument(frequency, SmallFloat.byte4ToInt((byte) norm)));
                    sum += run.runAsDouble();
                }
                if (!(sum >= 0)) {
                    throw LarchException.illegalArgument(
                            "Similarities must not produce negative scores, but got [" + sum + "]");
                }
                return (float) sum;
            }
        };
    }

    private static ScriptRun start(ScriptProgram program, ScriptSource source, Map<String, Object> variables) {
        ScriptRun run = program.newRun(source.params().toJava());
        variables.forEach(run::set);
        return run;
    }

    /** The script's {@code query}. */
    public record ScoredQuery(float getBoost) implements ScriptApi {}

    /** The script's {@code field}. */
    public record ScoredField(long getDocCount, long getSumDocFreq, long getSumTotalTermFreq) implements ScriptApi {}

    /** The script's {@code term}. */
    public record ScoredTerm(long getDocFreq, long getTotalTermFreq) implements ScriptApi {}

    /** The script's {@code doc}. */
    public record ScoredDocument(float getFreq, int getLength) implements ScriptApi {}
}
