package dev.larch.search.query.join;

/** How the scores of the joined documents make the score of a hit: the {@code score_mode} of a join. */
public enum JoinScore {
    NONE,
    AVG,
    MAX,
    MIN,
    SUM;

    org.apache.lucene.search.join.ScoreMode toLucene() {
        return switch (this) {
            case NONE -> org.apache.lucene.search.join.ScoreMode.None;
            case AVG -> org.apache.lucene.search.join.ScoreMode.Avg;
            case MAX -> org.apache.lucene.search.join.ScoreMode.Max;
            case MIN -> org.apache.lucene.search.join.ScoreMode.Min;
            case SUM -> org.apache.lucene.search.join.ScoreMode.Total;
        };
    }
}
