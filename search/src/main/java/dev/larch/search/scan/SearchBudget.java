package dev.larch.search.scan;

import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.RequestScope;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Tells long work on a shard when to stop: for good if its task was cancelled, with what it has if time is up. */
public final class SearchBudget {
    private final Cancellation cancellation;
    private final long startNanos = System.nanoTime();
    private final long allowedNanos;
    private boolean timedOut;

    /** A timeout that is null or negative means none. */
    public SearchBudget(Cancellation cancellation, @Nullable Duration timeout) {
        this.cancellation = cancellation;
        this.allowedNanos =
                timeout == null || timeout.isNegative() ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(timeout);
    }

    public static SearchBudget untimed() {
        return new SearchBudget(RequestScope.current().cancellation(), null);
    }

    /** Throws if the task was cancelled, and returns false once the time is up. */
    public boolean allowsMore() {
        cancellation.throwIfCancelled();
        timedOut |= allowedNanos != Long.MAX_VALUE && System.nanoTime() - startNanos > allowedNanos;
        return !timedOut;
    }

    /** Whether some work was left undone for lack of time. */
    public boolean timedOut() {
        return timedOut;
    }
}
