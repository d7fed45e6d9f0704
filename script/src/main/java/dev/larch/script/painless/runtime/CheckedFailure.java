package dev.larch.script.painless.runtime;

import java.util.Objects;

/** Carries a checked exception that a script, or a method that it called, has thrown. */
public final class CheckedFailure extends RuntimeException {
    private CheckedFailure(Throwable cause) {
        super(null, cause, false, false);
    }

    public static RuntimeException carrying(Throwable failure) {
        if (failure instanceof Error error) {
            throw error;
        }
        return failure instanceof RuntimeException unchecked ? unchecked : new CheckedFailure(failure);
    }

    public static Throwable unwrap(Throwable failure) {
        return failure instanceof CheckedFailure ? Objects.requireNonNull(failure.getCause()) : failure;
    }
}
