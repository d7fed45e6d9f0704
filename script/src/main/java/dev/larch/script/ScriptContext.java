package dev.larch.script;

import dev.larch.common.error.LarchException;
import java.util.ArrayList;
import java.util.List;

/** Where a script runs, which settles the variables that it sees beside {@code params} and the type that it returns. */
public enum ScriptContext {
    UPDATE("update", "void", "Map ctx"),
    INGEST("ingest", "void", "Map ctx"),
    PROCESSOR_CONDITIONAL("processor_conditional", "boolean", "Map ctx"),
    FIELD("field", "Object", "Map doc"),
    FILTER("filter", "boolean", "Map doc"),
    SCORE("score", "double", "Map doc", "double _score", "def explanation", "def " + ScriptContext.FUNCTIONS),
    NUMBER_SORT("number_sort", "double", "Map doc", "double _score"),
    STRING_SORT("string_sort", "String", "Map doc", "double _score"),
    TERMS_SET("terms_set", "Number", "Map doc"),
    INTERVAL("interval", "boolean", "def interval"),
    AGGS("aggs", "Object", "Map doc", "Number _score", "def _value"),
    AGGS_INIT("aggs_init", "void", "def state"),
    AGGS_MAP("aggs_map", "void", "Map state", "Map doc", "double _score"),
    AGGS_COMBINE("aggs_combine", "Object", "Map state"),
    AGGS_REDUCE("aggs_reduce", "Object", "List states"),
    BUCKET_AGGREGATION("bucket_aggregation", "Number"),
    AGGREGATION_SELECTOR("aggregation_selector", "boolean"),
    MOVING_FUNCTION("moving-function", "double", "double[] values"),
    SCRIPT_HEURISTIC("script_heuristic", "double"),
    SIMILARITY("similarity", "double", "double weight", "def query", "def field", "def term", "def doc"),
    SIMILARITY_WEIGHT("similarity_weight", "double", "def query", "def field", "def term"),
    ANALYSIS("analysis", "boolean", "def token"),
    TEMPLATE("template", "String"),
    PAINLESS_TEST("painless_test", "Object");

    /** The variable, which scripts cannot name, whose methods are the context's {@link #functions}. */
    public static final String FUNCTIONS = "#functions";

    private final String contextName;
    private final String returnType;
    private final List<Variable> variables;

    ScriptContext(String contextName, String returnType, String... declarations) {
        this.contextName = contextName;
        this.returnType = returnType;
        List<Variable> declared = new ArrayList<>();
        declared.add(new Variable("Map", "params"));
        for (String declaration : declarations) {
            int space = declaration.indexOf(' ');
            declared.add(new Variable(declaration.substring(0, space), declaration.substring(space + 1)));
        }
        this.variables = List.copyOf(declared);
    }

    public static ScriptContext named(String name) {
        for (ScriptContext context : values()) {
            if (context.contextName.equals(name)) {
                return context;
            }
        }
        throw LarchException.illegalArgument("Unknown context [" + name + "]");
    }

    /** The name in the REST API. */
    public String contextName() {
        return contextName;
    }

    /** The Painless type of the script's result. */
    public String returnType() {
        return returnType;
    }

    /** The variables, {@code params} first. */
    public List<Variable> variables() {
        return variables;
    }

    /** The functions that scripts call without a receiver, each as {@code name/arity}. */
    public List<String> functions() {
        if (this != SCORE) {
            return List.of();
        }
        return List.of(
                "saturation/2",
                "sigmoid/3",
                "randomScore/1",
                "randomScore/2",
                "decayDateExp/5",
                "decayDateGauss/5",
                "decayDateLinear/5",
                "decayGeoExp/5",
                "decayGeoGauss/5",
                "decayGeoLinear/5",
                "decayNumericExp/5",
                "decayNumericGauss/5",
                "decayNumericLinear/5");
    }

    /** A variable and its Painless type. */
    public record Variable(String type, String name) {}
}
