package dev.larch.search.query.score;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.script.ScriptSource;
import dev.larch.search.query.MatchAllSpec;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** The {@code function_score} query. */
public record FunctionScoreSpec(
        QuerySpec query,
        List<Entry> functions,
        FunctionCombination combination,
        BoostMode boostMode,
        float maxBoost,
        @Nullable Float minScore)
        implements QuerySpec {

    private static final List<String> FUNCTIONS =
            List.of("script_score", "random_score", "field_value_factor", "gauss", "exp", "linear");

    public static QuerySpec parse(QueryClause clause) {
        JsonFields fields = clause.fields();
        List<Entry> functions = new ArrayList<>();
        for (Json element : fields.list("functions")) {
            JsonFields entry = element.asObject("functions").fields(clause.type());
            Json filter = entry.get("filter");
            Entry function = entry(entry, filter == null ? MatchAllSpec.INSTANCE : clause.parse(filter));
            entry.finish(key -> LarchException.parsing("unknown function [" + key + "] in [function_score]"));
            if (function == null) {
                throw malformed("an entry in functions list is missing a function.");
            }
            functions.add(function);
        }
        Entry single = entry(fields, MatchAllSpec.INSTANCE);
        if (single != null && fields.has("functions")) {
            throw malformed("you can either define [functions] array or a single function, not both.");
        }
        Json query = fields.get("query");
        Double minScore = fields.doubleValue("min_score");
        return new FunctionScoreSpec(
                query == null ? MatchAllSpec.INSTANCE : clause.parse(query),
                single == null ? functions : List.of(single),
                fields.choice("score_mode", FunctionCombination.MULTIPLY),
                fields.choice("boost_mode", BoostMode.MULTIPLY),
                fields.floatValue("max_boost", Float.MAX_VALUE),
                minScore == null ? null : minScore.floatValue());
    }

    private static @Nullable Entry entry(JsonFields fields, QuerySpec filter) {
        List<String> named = FUNCTIONS.stream().filter(fields::has).toList();
        if (named.size() > 1) {
            throw malformed("already found function [" + named.get(0) + "], now encountering [" + named.get(1)
                    + "]. use [functions] array if you want to define several functions.");
        }
        Json weight = fields.get("weight");
        if (named.isEmpty() && weight == null) {
            return null;
        }
        float factor = weight == null ? 1 : weight.asFloat("weight");
        if (factor < 0) {
            throw LarchException.illegalArgument("[weight] cannot be negative for a filtering function");
        }
        return new Entry(filter, named.isEmpty() ? null : function(named.getFirst(), fields), factor);
    }

    private static ScoreFunction function(String name, JsonFields owner) {
        JsonFields fields = owner.objectOrEmpty(name).fields(name);
        ScoreFunction function = switch (name) {
            case "script_score" -> new ScriptFunction(ScriptSource.parse(fields.required("script")));
            case "random_score" -> RandomFunction.parse(fields);
            case "field_value_factor" -> FieldValueFunction.parse(fields);
            default -> DecayFunction.parse(fields);
        };
        fields.finish(key -> LarchException.parsing(name + " query does not support [" + key + "]"));
        return function;
    }

    private static LarchException malformed(String problem) {
        return LarchException.parsing("failed to parse [function_score] query. " + problem);
    }

    @Override
    public Query toLucene(QueryContext context) {
        List<FunctionFormula.Part> parts =
                functions.stream().map(function -> function.bind(context)).toList();
        // A lone function keeps its weight, which an average would cancel.
        boolean lone = parts.size() == 1 && parts.getFirst().filter() instanceof MatchAllDocsQuery;
        FunctionFormula formula =
                new FunctionFormula(parts, lone ? FunctionCombination.FIRST : combination, boostMode, maxBoost);
        return new RescoringQuery(query.toLucene(context), formula, minScore);
    }

    /** A function, or a weight alone, for the documents that a filter matches. */
    public record Entry(QuerySpec filter, @Nullable ScoreFunction function, float weight) {
        FunctionFormula.Part bind(QueryContext context) {
            Query matching = filter.toLucene(context);
            return function == null
                    ? new FunctionFormula.Part(
                            matching, _ -> (_, _) -> 1, weight, "constant score 1.0 - no function provided")
                    : new FunctionFormula.Part(matching, function.bind(context), weight, function.description());
        }
    }
}
