package dev.larch.server;

import dev.larch.common.concurrent.Futures;
import java.io.UncheckedIOException;
import java.time.Duration;

/** Waits for something that a server does in its own time. The limit only keeps a broken test from hanging. */
public final class Eventually {
    private static final Duration LIMIT = Duration.ofSeconds(90);
    private static final Duration PAUSE = Duration.ofMillis(25);

    private Eventually() {}

    /** Repeats the assertions until they hold. */
    public static void holds(Runnable assertions) {
        long deadline = System.nanoTime() + LIMIT.toNanos();
        while (true) {
            try {
                assertions.run();
                return;
            } catch (AssertionError | UncheckedIOException notYet) {
                if (System.nanoTime() > deadline) {
                    throw notYet;
                }
                Futures.sleep(PAUSE);
            }
        }
    }
}
