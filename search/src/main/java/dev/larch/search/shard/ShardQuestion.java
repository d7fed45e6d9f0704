package dev.larch.search.shard;

import dev.larch.index.shard.definition.ShardId;
import java.io.IOException;
import java.util.List;

/**
 * Something that a search must know of all its shards before any of them runs the query. Every shard answers, the
 * answers are merged, and the result goes out with the query, where {@link Findings#answerTo} reads it. All the questions
 * of a search share one round of calls, its <em>first phase</em>. Questions and answers are records that can cross the
 * network.
 */
public interface ShardQuestion<A extends ShardQuestion.Answer> {
    /** What one or more shards have answered. Nobody changes it. */
    interface Answer {}

    Class<A> answerType();

    /** How the work shows in the name of a task. */
    String phaseName();

    /** Runs on each shard, on a view that may be older than the one that the query will see. */
    A answer(ShardSearch shard) throws IOException;

    /** Merges answers, given in the order of their shards, into one that can be merged again. Failed shards have none. */
    A merge(List<A> answers);

    /** False if only the coordinating node needs the merged answer. */
    default boolean goesWithQuery() {
        return true;
    }

    /** Whether the merged answer shows that a shard need not be searched. */
    default boolean rulesOut(ShardId shard, A merged) {
        return false;
    }
}
