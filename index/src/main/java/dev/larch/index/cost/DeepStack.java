package dev.larch.index.cost;

import dev.larch.common.error.LarchException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs work on a stack far deeper than a thread's own. How much stack a recursion takes depends on what the JVM has
 * compiled so far, so a document that passed on the primary may overflow on a replica, or in a replay after a restart.
 */
public final class DeepStack {
    /** Interpreted frames are several times the size of compiled ones, and an ordinary stack has 1 MB. */
    private static final long BYTES = 32L << 20;

    private DeepStack() {}

    public static <T extends @Nullable Object> T call(Supplier<T> work) {
        try {
            return CompletableFuture.supplyAsync(
                            work,
                            task -> Thread.ofPlatform()
                                    .name("larch-deep-stack")
                                    .stackSize(BYTES)
                                    .daemon()
                                    .start(task))
                    .join();
        } catch (CompletionException failure) {
            if (failure.getCause() instanceof Error fatal) {
                throw fatal;
            }
            throw failure.getCause() instanceof RuntimeException cause ? cause : LarchException.from(failure);
        }
    }
}
