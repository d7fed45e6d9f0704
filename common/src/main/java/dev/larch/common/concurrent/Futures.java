package dev.larch.common.concurrent;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** Blocking waits that throw the failure itself, not a wrapper around it. */
public final class Futures {
    private Futures() {}

    public static <T> T await(Future<T> future) {
        try {
            return future.get();
        } catch (ExecutionException failure) {
            throw unwrap(failure);
        } catch (InterruptedException _) {
            throw interrupted();
        }
    }

    public static <T> T await(Future<T> future, Duration timeout, Supplier<LarchException> onTimeout) {
        try {
            return future.get(TimeUnit.NANOSECONDS.convert(timeout), TimeUnit.NANOSECONDS);
        } catch (ExecutionException failure) {
            throw unwrap(failure);
        } catch (TimeoutException _) {
            throw onTimeout.get();
        } catch (InterruptedException _) {
            throw interrupted();
        }
    }

    public static void sleep(Duration duration) {
        try {
            Thread.sleep(duration);
        } catch (InterruptedException _) {
            throw interrupted();
        }
    }

    /** Keeps the thread's interrupt, and returns the error to throw for it. */
    public static LarchException interrupted() {
        Thread.currentThread().interrupt();
        return ErrorCode.NODE_CLOSED.error("the node is closing");
    }

    private static RuntimeException unwrap(ExecutionException failure) {
        return failure.getCause() instanceof RuntimeException cause ? cause : LarchException.from(failure);
    }
}
