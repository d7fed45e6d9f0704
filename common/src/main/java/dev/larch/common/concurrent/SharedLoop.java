package dev.larch.common.concurrent;

import dev.larch.common.error.LarchException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A loop whose turns any thread may take, a slice at a time. The thread that needs the outcome always works on it too,
 * so the loop ends even if no helper ever comes.
 */
public final class SharedLoop {
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    private final int count;
    private final int slice;
    private final IntConsumer turn;
    private final AtomicInteger next = new AtomicInteger();
    private final CountDownLatch unfinished;
    private volatile @Nullable Throwable failure;

    public SharedLoop(int count, int slice, IntConsumer turn) {
        this.count = count;
        this.slice = slice;
        this.turn = turn;
        this.unfinished = new CountDownLatch(Math.ceilDiv(count, slice));
    }

    /** Asks idle threads of a pool to help, with the current request's scope. */
    public SharedLoop invite(Executor pool) {
        int helpers = Math.min(CORES, Math.ceilDiv(count, slice)) - 1;
        RequestScope scope = RequestScope.current();
        try {
            for (int helper = 0; helper < helpers; helper++) {
                pool.execute(() -> scope.run(this::work));
            }
        } catch (LarchException _) {
            // The pool is full or closing, so the caller does all the work.
        }
        return this;
    }

    /** Takes the turns that are left, waits for those that others took, and throws the first failure of any. */
    public void finish() {
        work();
        try {
            unfinished.await();
        } catch (InterruptedException _) {
            throw Futures.interrupted();
        }
        Throwable thrown = failure;
        if (thrown != null) {
            throw LarchException.from(thrown);
        }
    }

    private void work() {
        while (next.get() < count) {
            int start = next.getAndAdd(slice);
            if (start < count) {
                run(start, Math.min(count, start + slice));
            }
        }
    }

    private void run(int start, int end) {
        try {
            for (int index = start; index < end; index++) {
                turn.accept(index);
            }
        } catch (RuntimeException | Error thrown) {
            if (failure == null) {
                failure = thrown;
            }
        } finally {
            unfinished.countDown();
        }
    }
}
