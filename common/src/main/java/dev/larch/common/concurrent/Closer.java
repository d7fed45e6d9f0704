package dev.larch.common.concurrent;

import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Closes parts in the reverse of the order they were added in. One that fails is logged and stops no other. */
public final class Closer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Closer.class);

    private final Deque<AutoCloseable> parts = new ConcurrentLinkedDeque<>();

    /** Runs a constructor that adds its parts to a new closer, and closes those if it fails midway. */
    public static <T> T build(Function<Closer, T> constructor) {
        Closer closer = new Closer();
        try {
            return constructor.apply(closer);
        } catch (RuntimeException | Error failure) {
            closer.close();
            throw failure;
        }
    }

    /** Returns the part. One that has nothing to close is passed over. */
    public <T> T add(T part) {
        if (part instanceof AutoCloseable closeable) {
            parts.push(closeable);
        }
        return part;
    }

    public void onClose(AutoCloseable action) {
        parts.push(action);
    }

    @Override
    public void close() {
        for (AutoCloseable part = parts.poll(); part != null; part = parts.poll()) {
            try {
                part.close();
            } catch (Exception failure) {
                LOG.warn("Could not close {}", part.getClass().getSimpleName(), failure);
            }
        }
    }
}
