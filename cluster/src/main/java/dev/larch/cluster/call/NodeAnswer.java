package dev.larch.cluster.call;

import dev.larch.common.error.LarchException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What one node answered: a value or a failure, never both. */
public record NodeAnswer<R>(
        String nodeId, @Nullable R value, @Nullable LarchException failure) {
    /** Returns the value, or throws the failure. */
    public R orThrow() {
        if (failure != null) {
            throw failure;
        }
        return Objects.requireNonNull(value);
    }
}
