package dev.larch.cluster.membership;

import dev.larch.common.concurrent.EssentialThreads;
import dev.larch.common.concurrent.Futures;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A loop on a virtual thread that takes a turn at an interval, and at once when it is woken. */
final class Pulse implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Pulse.class);

    private final Semaphore wakeUps = new Semaphore(0);
    private final Thread thread;
    private volatile boolean stopped;

    Pulse(String name, Duration interval, Runnable turn) {
        thread = Thread.ofVirtual().name("larch-" + name).unstarted(() -> loop(interval, turn));
    }

    void start(EssentialThreads essential) {
        thread.setUncaughtExceptionHandler(essential);
        thread.start();
    }

    void wake() {
        wakeUps.release();
    }

    private void loop(Duration interval, Runnable turn) {
        while (!stopped) {
            try {
                turn.run();
            } catch (RuntimeException failure) {
                if (!stopped) {
                    LOG.warn("A turn of {} failed", thread.getName(), failure);
                    Futures.sleep(interval);
                }
            }
            try {
                if (wakeUps.tryAcquire(interval.toNanos(), TimeUnit.NANOSECONDS)) {
                    wakeUps.drainPermits();
                }
            } catch (InterruptedException _) {
                return;
            }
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
        try {
            thread.join(Duration.ofSeconds(10).toMillis());
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }
}
