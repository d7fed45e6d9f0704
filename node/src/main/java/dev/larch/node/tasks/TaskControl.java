package dev.larch.node.tasks;

import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.LarchException;
import java.time.Duration;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** What an operator can change about a running job: whether it is paused, and its rate. The job asks between steps. */
public final class TaskControl {
    /** The rate of a job that is not throttled. */
    public static final double UNLIMITED = -1;

    private final Scheduler scheduler;
    private final Collection<CompletableFuture<Boolean>> waiting = new ConcurrentLinkedQueue<>();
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

    /** A control that keeps real time. */
    public TaskControl(Orders initial) {
        this(initial, Scheduler.system());
    }

    TaskControl(Orders initial, Scheduler scheduler) {
        this.orders = initial;
        this.scheduler = scheduler;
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
        waiting.forEach(woken -> woken.complete(true));
    }

    /** The time that {@code sinceNanos} is measured in. On a real node it is that of {@link System#nanoTime}. */
    public long nanos() {
        return scheduler.nanos();
    }

    /** The nanoseconds until {@code documents}, begun at {@code sinceNanos}, have taken as long as the rate asks. */
    public long remainingNanos(double documents, long sinceNanos) {
        double rate = orders.requestsPerSecond();
        return rate == UNLIMITED ? 0 : Math.max(0, (long) (documents / rate * 1e9) - (nanos() - sinceNanos));
    }

    /**
     * Waits while the job is paused, and until the documents of its last step have used up their share of the rate. A
     * new rate counts at once. Returns early on cancellation.
     *
     * @return the nanoseconds spent throttled, not counting a pause
     */
    public long awaitTurn(double documents, long sinceNanos, Cancellation cancellation) {
        long throttled = 0;
        while (!cancellation.isCancelled() && (orders.paused() || remainingNanos(documents, sinceNanos) > 0)) {
            throttled += awaitChange(documents, sinceNanos, cancellation);
        }
        return throttled;
    }

    /** Waits for the end of a pause, whatever the rate. Returns early on cancellation. */
    public void awaitResumed(Cancellation cancellation) {
        awaitTurn(0, nanos(), cancellation);
    }

    /** Waits for a while, and then for the end of any pause. Returns false, at once, on cancellation. */
    public boolean sleep(Duration duration, Cancellation cancellation) {
        scheduler.sleep(duration, cancellation);
        awaitResumed(cancellation);
        return !cancellation.isCancelled();
    }

    /** Waits for new orders, the cancellation or the end of the throttle, and returns the nanoseconds throttled. */
    private long awaitChange(double documents, long sinceNanos, Cancellation cancellation) {
        CompletableFuture<Boolean> woken = new CompletableFuture<>();
        // The orders are read only after this, so that no change of them is missed.
        waiting.add(woken);
        Runnable stopListening = cancellation.onCancel(() -> woken.complete(true));
        try {
            if (orders.paused()) {
                Futures.await(woken);
                return 0;
            }
            long before = nanos();
            Duration remaining = Duration.ofNanos(remainingNanos(documents, sinceNanos));
            Futures.await(scheduler.completeOnTimeout(woken, true, remaining));
            return nanos() - before;
        } finally {
            stopListening.run();
            waiting.remove(woken);
        }
    }
}
