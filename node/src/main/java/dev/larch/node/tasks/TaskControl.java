package dev.larch.node.tasks;

import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.error.LarchException;
import java.util.Objects;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** What an operator can change about a running job: whether it is paused, and its rate. The job asks between steps. */
public final class TaskControl {
    /** The rate of a job that is not throttled. */
    public static final double UNLIMITED = -1;

    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private volatile Orders orders;

    /** @param requestsPerSecond documents a second, or {@link #UNLIMITED} */
    public record Orders(boolean paused, double requestsPerSecond) {
        public static final Orders FREE = new Orders(false, UNLIMITED);
    }

    /** A change to the orders; what is null stays as it is. */
    public record Change(@Nullable Boolean paused, @Nullable Double requestsPerSecond) {
        public Orders applyTo(Orders before) {
            return new Orders(
                    Objects.requireNonNullElse(paused, before.paused()),
                    Objects.requireNonNullElse(requestsPerSecond, before.requestsPerSecond()));
        }
    }

    public TaskControl(Orders initial) {
        this.orders = initial;
    }

    /** Reads the {@code requests_per_second} parameter. */
    public static double parseRate(String text) {
        try {
            double rate = Double.parseDouble(text);
            if (rate == UNLIMITED || rate == Double.POSITIVE_INFINITY) {
                return UNLIMITED;
            }
            if (rate > 0) {
                return rate;
            }
        } catch (NumberFormatException _) {
            // Reported below, like any other value that is no rate.
        }
        throw LarchException.illegalArgument(
                "[requests_per_second] must be a float greater than 0. Use -1 to disable throttling.");
    }

    public Orders orders() {
        return orders;
    }

    public void set(Orders next) {
        orders = next;
        wake();
    }

    /** The nanoseconds until {@code documents}, begun at {@code sinceNanos}, have taken as long as the rate asks. */
    public long remainingNanos(double documents, long sinceNanos) {
        double rate = orders.requestsPerSecond();
        return rate == UNLIMITED ? 0 : Math.max(0, (long) (documents / rate * 1e9) - (System.nanoTime() - sinceNanos));
    }

    /**
     * Waits while the job is paused, and until the documents of its last step have used up their share of the rate. A
     * new rate counts at once. Returns early on cancellation.
     *
     * @return the nanoseconds spent throttled, not counting a pause
     */
    public long awaitTurn(double documents, long sinceNanos, Cancellation cancellation) {
        long throttled = 0;
        Runnable stopListening = cancellation.onCancel(this::wake);
        lock.lock();
        try {
            while (!cancellation.isCancelled()) {
                long remaining = remainingNanos(documents, sinceNanos);
                if (orders.paused()) {
                    changed.await();
                } else if (remaining > 0) {
                    long before = System.nanoTime();
                    changed.awaitNanos(remaining);
                    throttled += System.nanoTime() - before;
                } else {
                    break;
                }
            }
            return throttled;
        } catch (InterruptedException _) {
            throw Futures.interrupted();
        } finally {
            lock.unlock();
            stopListening.run();
        }
    }

    private void wake() {
        lock.lock();
        try {
            changed.signalAll();
        } finally {
            lock.unlock();
        }
    }
}
