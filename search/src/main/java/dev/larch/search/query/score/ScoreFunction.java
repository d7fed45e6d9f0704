package dev.larch.search.query.score;

import dev.larch.search.query.QueryContext;
import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;

/** A function of {@code function_score}, as a request gives it. Implementations are records. */
public interface ScoreFunction {
    /** Looks up the fields and scripts that the function needs on one shard. */
    Bound bind(QueryContext context);

    /** A function that is ready for one shard. */
    interface Bound {
        Leaf forLeaf(LeafReaderContext leaf) throws IOException;

        /** Whether it reads the score of the query. */
        default boolean needsScore() {
            return false;
        }
    }

    /** A function on one segment; documents come in order. */
    interface Leaf {
        double score(int document, float queryScore) throws IOException;
    }

    /** What an explanation calls the function. */
    String description();
}
