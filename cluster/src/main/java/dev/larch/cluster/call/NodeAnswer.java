package dev.larch.cluster.call;

import dev.larch.common.error.LarchException;
import org.jspecify.annotations.Nullable;

/** What one node answered: a value or a failure, never both. */
public record NodeAnswer<R>(
        String nodeId, @Nullable R value, @Nullable LarchException failure) {}
