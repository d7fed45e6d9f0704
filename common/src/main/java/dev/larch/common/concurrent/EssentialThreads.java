package dev.larch.common.concurrent;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Hears of the death of a thread without which a node cannot work. Such a node must not live on, since it would keep
 * its port and its place in the cluster. What ends it is up to whoever started it. Thread-safe.
 */
public final class EssentialThreads implements Thread.UncaughtExceptionHandler {
    private static final int MAX_CAUSES = 10;

    private final CompletableFuture<Throwable> firstFailure = new CompletableFuture<>();
    private volatile boolean watching = true;

    /** The action runs once, on the dying thread, or at once if a thread has died already. It must not block. */
    public void onFailure(Consumer<Throwable> action) {
        var _ = firstFailure.thenAccept(action);
    }

    /** What killed the first thread; null while all live. */
    public @Nullable Throwable failure() {
        return firstFailure.getNow(null);
    }

    @Override
    public void uncaughtException(Thread thread, Throwable cause) {
        died(thread.getName(), cause);
    }

    /** For work whose failure does not reach the end of its thread. */
    public void died(String what, Throwable cause) {
        try {
            LoggerFactory.getLogger(EssentialThreads.class)
                    .error("An essential thread has died, so the node stops: {}", what, cause);
        } finally {
            // Logging fails too when the heap is full.
            if (watching) {
                firstFailure.complete(cause);
            }
        }
    }

    /** Whether the JVM itself gave out somewhere below this failure, such as for want of heap. */
    public static boolean isCausedByTheJvm(Throwable failure) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++) {
            if (cause instanceof VirtualMachineError && !(cause instanceof StackOverflowError)) {
                return true;
            }
            cause = cause.getCause();
        }
        return false;
    }

    /** A group for a library that makes its own threads. An error in one is fatal; exceptions are the library's affair. */
    public ThreadGroup newGroup(String name) {
        return new ThreadGroup(name) {
            @Override
            public void uncaughtException(Thread thread, Throwable cause) {
                if (cause instanceof Error) {
                    died(thread.getName(), cause);
                } else {
                    LoggerFactory.getLogger(EssentialThreads.class).warn("{} has failed", thread.getName(), cause);
                }
            }
        };
    }

    /** The node is closing, so a thread that dies from now on is only logged. */
    public void stopWatching() {
        watching = false;
    }
}
