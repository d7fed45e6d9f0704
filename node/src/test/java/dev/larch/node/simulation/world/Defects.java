package dev.larch.node.simulation.world;

import dev.larch.node.simulation.time.Timeline;
import java.util.ConcurrentModificationException;
import java.util.NoSuchElementException;

/** Tells a mistake in the code from a failure that a fault explains, wherever a node has caught or wrapped it. */
public final class Defects {
    private Defects() {}

    /** Ends the simulation if the failure, which may be null, comes of such a mistake. */
    public static void check(Timeline timeline, Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof Error
                    || cause instanceof NullPointerException
                    || cause instanceof ClassCastException
                    || cause instanceof IndexOutOfBoundsException
                    || cause instanceof NoSuchElementException
                    || cause instanceof ConcurrentModificationException
                    || cause instanceof IllegalMonitorStateException
                    || cause instanceof UnsupportedOperationException) {
                timeline.fail(timeline.runningProcess() + " ran into " + cause, failure);
            }
            // A failure that was converted for the client keeps the original there.
            for (Throwable original : cause.getSuppressed()) {
                check(timeline, original);
            }
        }
    }
}
