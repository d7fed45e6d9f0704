package dev.larch.common.concurrent;

import dev.larch.common.error.ErrorCode;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A flag that long work polls, and that waiting work can listen to. Any thread may use it. */
public final class Cancellation {
    private volatile @Nullable String reason;
    private List<Runnable> listeners = List.of();

    public void cancel(String why) {
        List<Runnable> toRun;
        synchronized (this) {
            if (reason != null) {
                return;
            }
            reason = why;
            toRun = listeners;
            listeners = List.of();
        }
        toRun.forEach(Runnable::run);
    }

    public boolean isCancelled() {
        return reason != null;
    }

    public @Nullable String reason() {
        return reason;
    }

    public void throwIfCancelled() {
        if (reason != null) {
            throw ErrorCode.TASK_CANCELLED.error("task cancelled [" + reason + "]");
        }
    }

    /** Runs the listener on cancellation, at once if that has happened. Running the result removes the listener. */
    public Runnable onCancel(Runnable listener) {
        synchronized (this) {
            if (reason == null) {
                listeners =
                        Stream.concat(listeners.stream(), Stream.of(listener)).toList();
                return () -> remove(listener);
            }
        }
        listener.run();
        return () -> {};
    }

    /** Waits for a while. Returns false, as soon as it is so, if the work has been cancelled. */
    public boolean sleep(Duration duration) {
        return Scheduler.system().sleep(duration, this);
    }

    private synchronized void remove(Runnable listener) {
        listeners = listeners.stream().filter(other -> other != listener).toList();
    }
}
