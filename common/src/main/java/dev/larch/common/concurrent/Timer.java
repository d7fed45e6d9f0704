package dev.larch.common.concurrent;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Runs an action that does not block after a delay, once or again and again. */
final class Timer {
    private final Scheduler scheduler;
    private final Duration delay;
    private final boolean repeats;
    private final Runnable action;
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private volatile @Nullable Future<?> next;

    Timer(Scheduler scheduler, Duration delay, boolean repeats, Runnable action) {
        this.scheduler = scheduler;
        this.delay = delay;
        this.repeats = repeats;
        this.action = action;
    }

    /** Completes once the action will not run again. Cancelling it stops the timer. */
    CompletableFuture<Boolean> ended() {
        return ended;
    }

    void start() {
        arm();
        ended.whenComplete((_, _) -> disarm());
    }

    private void arm() {
        next = scheduler.after(delay, this::ring);
    }

    private void disarm() {
        Future<?> due = next;
        if (due != null) {
            due.cancel(false);
        }
    }

    private void ring() {
        if (ended.isDone()) {
            return;
        }
        if (repeats) {
            arm();
        } else {
            ended.complete(true);
        }
        action.run();
    }
}
