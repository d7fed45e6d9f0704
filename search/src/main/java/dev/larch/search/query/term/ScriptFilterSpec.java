package dev.larch.search.query.term;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptSource;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QueryScripts;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.script.LeafScript;
import dev.larch.search.script.SearchScript;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.ConstantScoreScorer;
import org.apache.lucene.search.ConstantScoreWeight;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.TwoPhaseIterator;
import org.apache.lucene.search.Weight;
import org.jspecify.annotations.Nullable;

/** The {@code script} query, which matches the documents that a script accepts. */
public record ScriptFilterSpec(ScriptSource script) implements QuerySpec {
    public static QuerySpec parse(QueryClause clause) {
        Json script = clause.fields().get("script");
        if (script == null) {
            throw LarchException.parsing("script must be provided with a [script] filter");
        }
        return new ScriptFilterSpec(ScriptSource.parse(script));
    }

    @Override
    public Query toLucene(QueryContext context) {
        context.checkExpensive("script");
        return new ScriptFilter(script, QueryScripts.compile(context, script, ScriptContext.FILTER));
    }

    private static final class ScriptFilter extends Query {
        private static final float SCRIPT_COST = 1000;

        private final ScriptSource source;
        private final SearchScript script;

        ScriptFilter(ScriptSource source, SearchScript script) {
            this.source = source;
            this.script = script;
        }

        @Override
        public Weight createWeight(IndexSearcher searcher, ScoreMode mode, float boost) {
            return new ConstantScoreWeight(this, boost) {
                @Override
                public ScorerSupplier scorerSupplier(LeafReaderContext leaf) {
                    return new DefaultScorerSupplier(new ConstantScoreScorer(score(), mode, accepted(leaf)));
                }

                @Override
                public boolean isCacheable(LeafReaderContext leaf) {
                    return false;
                }
            };
        }

        private TwoPhaseIterator accepted(LeafReaderContext leaf) {
            LeafScript run = script.forLeaf(leaf);
            return new TwoPhaseIterator(DocIdSetIterator.all(leaf.reader().maxDoc())) {
                @Override
                public boolean matches() {
                    run.setDocument(approximation.docID());
                    return run.runAsBoolean();
                }

                @Override
                public float matchCost() {
                    return SCRIPT_COST;
                }
            };
        }

        @Override
        public void visit(QueryVisitor visitor) {
            visitor.visitLeaf(this);
        }

        @Override
        public String toString(String defaultField) {
            return "ScriptQuery(" + source + ")";
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof ScriptFilter that && source.equals(that.source);
        }

        @Override
        public int hashCode() {
            return 31 * classHash() + source.hashCode();
        }
    }
}
