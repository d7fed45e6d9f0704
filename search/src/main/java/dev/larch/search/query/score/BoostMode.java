package dev.larch.search.query.score;

/** How the result of the functions of {@code function_score} combines with the score of its query. */
public enum BoostMode {
    MULTIPLY,
    REPLACE,
    SUM,
    AVG,
    MAX,
    MIN;

    float combine(double queryScore, double functionScore) {
        return (float)
                switch (this) {
                    case MULTIPLY -> queryScore * functionScore;
                    case REPLACE -> functionScore;
                    case SUM -> queryScore + functionScore;
                    case AVG -> (queryScore + functionScore) / 2;
                    case MAX -> Math.max(queryScore, functionScore);
                    case MIN -> Math.min(queryScore, functionScore);
                };
    }
}
