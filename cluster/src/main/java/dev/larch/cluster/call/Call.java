package dev.larch.cluster.call;

import org.jspecify.annotations.Nullable;

/**
 * A request that one node makes of another, or of itself. Implementations are records of values that can cross the
 * network; so is the result, which is never null.
 *
 * @param <R> the result
 */
public interface Call<R> {
    /** The name under which this shows as a child task where it runs; null if it is too small to show. */
    default @Nullable String action() {
        return null;
    }

    /** The description of that task. */
    default String description() {
        return "";
    }

    default Lane lane() {
        return Lane.REQUESTS;
    }
}
