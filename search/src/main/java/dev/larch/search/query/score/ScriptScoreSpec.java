package dev.larch.search.query.score;

import dev.larch.common.error.LarchException;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptSource;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QueryScripts;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.script.LeafScript;
import dev.larch.search.script.SearchScript;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.Explanation;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.IOFunction;
import org.jspecify.annotations.Nullable;

/** The {@code script_score} query. */
public record ScriptScoreSpec(
        QuerySpec query, ScriptSource script, @Nullable Float minScore) implements QuerySpec {

    public static QuerySpec parse(QueryClause clause) {
        Double minScore = clause.fields().doubleValue("min_score");
        return new ScriptScoreSpec(
                clause.query("query"),
                ScriptSource.parse(clause.required("script")),
                minScore == null ? null : minScore.floatValue());
    }

    @Override
    public Query toLucene(QueryContext context) {
        context.checkExpensive("script score");
        SearchScript compiled = QueryScripts.compile(context, script, ScriptContext.SCORE);
        return new RescoringQuery(query.toLucene(context), new ScriptFormula(script, compiled), minScore);
    }

    private record ScriptFormula(ScriptSource source, SearchScript script) implements RescoringQuery.Formula {
        @Override
        public boolean needsScore() {
            return script.needsScore();
        }

        @Override
        public boolean boostsQuery() {
            return false;
        }

        @Override
        public IOFunction<LeafReaderContext, RescoringQuery.LeafFormula> prepare(IndexSearcher searcher) {
            return leaf -> new LeafScriptFormula(this, script.forLeaf(leaf));
        }

        @Override
        public String describe(String query) {
            return "script_score (" + query + ", script: {" + source + "})";
        }
    }

    private record LeafScriptFormula(ScriptFormula formula, LeafScript run) implements RescoringQuery.LeafFormula {
        @Override
        public float score(int document, float queryScore) {
            run.setDocument(document);
            run.setScore(queryScore);
            float score = (float) run.runAsDouble();
            if (!(score >= 0)) {
                throw LarchException.illegalArgument("script_score script returned an invalid score [" + score
                        + "] for doc [" + document + "]. Must be a non-negative score!");
            }
            return score;
        }

        @Override
        public Explanation explain(int document, Explanation query) {
            ScoreExplanation written = new ScoreExplanation();
            run.set("explanation", written);
            float score = score(document, query.getValue().floatValue());
            String description = written.descriptionOr(new ScriptFunction(formula.source()).description());
            return formula.needsScore()
                    ? Explanation.match(score, description, Explanation.match(query.getValue(), "_score: ", query))
                    : Explanation.match(score, description);
        }
    }
}
