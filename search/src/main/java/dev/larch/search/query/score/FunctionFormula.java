package dev.larch.search.query.score;

import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.Explanation;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.IOFunction;
import org.jspecify.annotations.Nullable;

/** The formula of {@code function_score} on one shard. */
record FunctionFormula(List<Part> parts, FunctionCombination combination, BoostMode boostMode, float maxBoost)
        implements RescoringQuery.Formula {

    @Override
    public boolean needsScore() {
        return boostMode != BoostMode.REPLACE
                || parts.isEmpty()
                || parts.stream().anyMatch(part -> part.function().needsScore());
    }

    @Override
    public boolean boostsQuery() {
        return true;
    }

    @Override
    public IOFunction<LeafReaderContext, RescoringQuery.LeafFormula> prepare(IndexSearcher searcher)
            throws IOException {
        List<FilterCursor.Source> filters = new ArrayList<>();
        for (Part part : parts) {
            filters.add(new FilterCursor.Source(searcher, part.filter()));
        }
        return leaf -> {
            List<LeafPart> present = new ArrayList<>();
            for (int index = 0; index < parts.size(); index++) {
                Part part = parts.get(index);
                present.add(new LeafPart(
                        part, filters.get(index).on(leaf), part.function().forLeaf(leaf)));
            }
            return new LeafFunctions(this, present);
        };
    }

    @Override
    public String describe(String query) {
        return parts.stream()
                .map(part -> "{" + part.description() + "}")
                .collect(Collectors.joining("", "function score (" + query + ", functions: [", "])"));
    }

    /** A function with its weight, and the filter for the documents that it applies to. */
    record Part(Query filter, ScoreFunction.Bound function, float weight, String description) {}

    private record LeafPart(Part part, FilterCursor filter, ScoreFunction.Leaf function) {}

    private static final class LeafFunctions implements RescoringQuery.LeafFormula {
        private final FunctionFormula formula;
        private final List<LeafPart> parts;

        LeafFunctions(FunctionFormula formula, List<LeafPart> parts) {
            this.formula = formula;
            this.parts = parts;
        }

        @Override
        public float score(int document, float queryScore) throws IOException {
            return formula.parts.isEmpty() ? queryScore : finish(queryScore, combine(document, queryScore, null));
        }

        private float finish(float queryScore, double factor) {
            float score = formula.boostMode.combine(queryScore, Math.min(factor, formula.maxBoost));
            if (!(score >= 0)) {
                throw LarchException.illegalArgument("function score query returned an invalid score: " + score);
            }
            return score;
        }

        private double combine(int document, float queryScore, @Nullable List<Explanation> explained)
                throws IOException {
            boolean any = false;
            double result = 1;
            double weights = 0;
            for (LeafPart leaf : parts) {
                if (any && formula.combination == FunctionCombination.FIRST) {
                    break;
                }
                if (leaf.filter().matches(document)) {
                    double plain = leaf.function().score(document, queryScore);
                    double value = plain * leaf.part().weight();
                    result = any ? formula.combination.add(result, value) : value;
                    weights += leaf.part().weight();
                    any = true;
                    if (explained != null) {
                        explained.add(explain(leaf.part(), plain));
                    }
                }
            }
            return switch (formula.combination) {
                case SUM -> weights == 0 ? 1 : result;
                case AVG -> weights == 0 ? 1 : result / weights;
                default -> result;
            };
        }

        private static Explanation explain(Part part, double plain) {
            Explanation function = Explanation.match((float) plain, part.description());
            if (part.weight() != 1) {
                function = Explanation.match(
                        (float) (plain * part.weight()),
                        "product of:",
                        function,
                        Explanation.match(part.weight(), "weight"));
            }
            if (part.filter() instanceof MatchAllDocsQuery) {
                return function;
            }
            Explanation filter = Explanation.match(1f, "match filter: " + part.filter());
            return Explanation.match(function.getValue(), "function score, product of:", filter, function);
        }

        @Override
        public Explanation explain(int document, Explanation query) throws IOException {
            if (formula.parts.isEmpty()) {
                return query;
            }
            float queryScore = query.getValue().floatValue();
            List<Explanation> explained = new ArrayList<>();
            double factor = combine(document, queryScore, explained);
            String mode = Scalars.nameOf(formula.combination);
            Explanation functions = explained.isEmpty()
                    ? Explanation.match(1f, "No function matched")
                    : Explanation.match((float) factor, "function score, score mode [" + mode + "]", explained);
            Explanation capped = Explanation.match(
                    (float) Math.min(factor, formula.maxBoost),
                    "min of:",
                    formula.parts.size() == 1 && explained.size() == 1 ? explained.getFirst() : functions,
                    Explanation.match(formula.maxBoost, "maxBoost"));
            float score = finish(queryScore, factor);
            return switch (formula.boostMode) {
                case REPLACE -> capped;
                case MULTIPLY -> Explanation.match(score, "function score, product of:", query, capped);
                default -> Explanation.match(score, Scalars.nameOf(formula.boostMode) + " of:", query, capped);
            };
        }
    }
}
