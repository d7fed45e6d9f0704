package dev.larch.node.jobs.feed;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.LarchException;
import dev.larch.common.error.WriteFailure;
import java.time.Duration;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Tries work again after a 429 or the loss of a primary, waiting twice as long each time. */
public final class Backoff {
    private static final int MAX_RETRIES = 10;
    private static final Duration FIRST_WAIT = Duration.ofMillis(100);
    private static final int TOO_MANY_REQUESTS = 429;
    private static final int UNAVAILABLE = 503;

    private final Scheduler scheduler;
    private int retries;

    public Backoff(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    public static boolean isPassing(LarchException failure) {
        return switch (failure.writeFailure()) {
            case WriteFailure.NotLogged _, WriteFailure.OutcomeUnknown _ -> true;
            case WriteFailure.NotSent _, WriteFailure.Unrelated _ -> failure.status() == TOO_MANY_REQUESTS;
        };
    }

    public <T> T call(Supplier<T> work) {
        return call(work, Backoff::isPassing);
    }

    /** Also tries again after a 503, for work that only reads. */
    <T> T read(Supplier<T> work) {
        return call(work, failure -> isPassing(failure) || failure.status() == UNAVAILABLE);
    }

    private <T> T call(Supplier<T> work, Predicate<LarchException> passing) {
        while (true) {
            try {
                return work.get();
            } catch (LarchException failure) {
                if (!passing.test(failure) || !pause()) {
                    throw failure;
                }
            }
        }
    }

    /** Waits before the next try. Returns false if there have been enough, or the job is cancelled. */
    public boolean pause() {
        return retries < MAX_RETRIES
                && scheduler.sleep(
                        FIRST_WAIT.multipliedBy(1L << retries++),
                        RequestScope.current().cancellation());
    }

    public int retries() {
        return retries;
    }
}
