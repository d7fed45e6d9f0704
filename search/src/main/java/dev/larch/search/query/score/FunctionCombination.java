package dev.larch.search.query.score;

/** How the functions of {@code function_score} combine with each other: its {@code score_mode}. */
public enum FunctionCombination {
    MULTIPLY,
    SUM,
    AVG,
    FIRST,
    MAX,
    MIN;

    /** Adds a value to those so far; an average is divided by the weights afterwards. */
    double add(double sofar, double value) {
        return switch (this) {
            case MULTIPLY -> sofar * value;
            case SUM, AVG -> sofar + value;
            case FIRST -> sofar;
            case MAX -> Math.max(sofar, value);
            case MIN -> Math.min(sofar, value);
        };
    }
}
