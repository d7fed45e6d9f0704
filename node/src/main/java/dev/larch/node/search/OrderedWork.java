package dev.larch.node.search;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The state of one {@link FanOut#forEach}, which its workers share. Pieces are begun in order, so the one whose result is
 * due is always running, and a worker that waits for it cannot be in its way.
 */
final class OrderedWork<T, R> {
    private static final int NONE = -1;

    private final List<T> pieces;
    private final int ahead;
    private final Function<T, R> work;
    private final Consumer<R> taker;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition moved = lock.newCondition();

    /** For each piece that ended before its turn, what is to be done then. */
    private final Map<Integer, Runnable> ended = new HashMap<>();

    private int begun;
    private int taken;
    private boolean stopped;
    private @Nullable RuntimeException failure;

    OrderedWork(List<T> pieces, int ahead, Function<T, R> work, Consumer<R> taker) {
        this.pieces = pieces;
        this.ahead = ahead;
        this.work = work;
        this.taker = taker;
    }

    /** Does pieces until none is left to begin. */
    void work() {
        try {
            for (int position = begin(); position != NONE; position = begin()) {
                end(position, run(pieces.get(position)));
            }
        } finally {
            // After an Error, the others must not wait for a result that will never come.
            stop();
        }
    }

    private int begin() {
        lock.lock();
        try {
            while (!stopped && begun < pieces.size() && begun - taken >= ahead) {
                moved.awaitUninterruptibly();
            }
            return stopped || begun == pieces.size() ? NONE : begun++;
        } finally {
            lock.unlock();
        }
    }

    /** A failure waits its turn as a result does, so which one is thrown does not depend on timing. */
    private Runnable run(T piece) {
        try {
            R result = work.apply(piece);
            return () -> taker.accept(result);
        } catch (RuntimeException thrown) {
            stop();
            return () -> {
                throw thrown;
            };
        }
    }

    private void end(int position, Runnable turn) {
        lock.lock();
        try {
            assert taken <= position && position < begun : position + " is not running";
            ended.put(position, turn);
            assert ended.size() <= ahead : ended.size() + " results wait";
            for (Runnable due = ended.remove(taken); due != null; due = ended.remove(taken)) {
                taken++;
                take(due);
            }
            moved.signalAll();
        } finally {
            lock.unlock();
        }
    }

    private void take(Runnable turn) {
        try {
            turn.run();
        } catch (RuntimeException thrown) {
            stopped = true;
            failure = failure == null ? thrown : failure;
        }
    }

    private void stop() {
        lock.lock();
        try {
            stopped = true;
            moved.signalAll();
        } finally {
            lock.unlock();
        }
    }

    /** Call once all workers have returned. */
    void throwIfFailed() {
        assert taken == begun && ended.isEmpty() : "a result was not taken";
        if (failure != null) {
            throw failure;
        }
        assert taken == pieces.size() : "a piece was left out";
    }
}
