package dev.larch.cluster.membership;

import dev.larch.common.concurrent.EssentialThreads;
import dev.larch.common.concurrent.Scheduler;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A loop on a virtual thread that takes a turn at an interval, and at once when it is woken. */
final class Pulse implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Pulse.class);

    private static final Duration CLOSE_WAIT = Duration.ofSeconds(10);

    private final Scheduler scheduler;
    private final String name;
    private final Duration interval;
    private final Runnable turn;
    private volatile CompletableFuture<Boolean> woken = new CompletableFuture<>();
    private volatile CompletableFuture<Boolean> ended = CompletableFuture.completedFuture(true);
    private volatile boolean stopped;

    Pulse(Scheduler scheduler, String name, Duration interval, Runnable turn) {
        this.scheduler = scheduler;
        this.name = name;
        this.interval = interval;
        this.turn = turn;
    }

    void start(EssentialThreads essential) {
        ended = new CompletableFuture<>();
        Thread thread = scheduler.virtualThreads(name).newThread(() -> {
            try {
                loop();
            } finally {
                ended.complete(true);
            }
        });
        thread.setUncaughtExceptionHandler(essential);
        thread.start();
    }

    void wake() {
        woken.complete(true);
    }

    private void loop() {
        while (true) {
            // A wake-up from here on is for the turn after this one.
            CompletableFuture<Boolean> next = new CompletableFuture<>();
            woken = next;
            if (stopped) {
                return;
            }
            try {
                turn.run();
            } catch (RuntimeException failure) {
                if (!stopped) {
                    LOG.warn("A turn of {} failed", name, failure);
                    scheduler.sleep(interval);
                }
            }
            scheduler.completeOnTimeout(next, false, interval).join();
        }
    }

    /** Lets the present turn be the last. */
    void stop() {
        stopped = true;
        wake();
    }

    /** Stops, and waits for the last turn. */
    @Override
    public void close() {
        stop();
        scheduler.completeOnTimeout(ended, false, CLOSE_WAIT).join();
    }
}
