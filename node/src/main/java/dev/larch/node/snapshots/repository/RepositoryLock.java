package dev.larch.node.snapshots.repository;

import dev.larch.common.concurrent.Futures;
import dev.larch.common.error.ErrorCode;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a sweep from removing a blob that a snapshot in progress counts on. Snapshots share the lock and a sweep has it
 * alone. It is a lock of the file system, so it ends with its process, and also holds against a deposed master or
 * another cluster.
 */
public final class RepositoryLock implements AutoCloseable {
    private static final Duration RETRY = Duration.ofMillis(20);

    /** A process can have only one lock on a file, so all its nodes and snapshots share an entry here. */
    private static final Map<Path, RepositoryLock> HELD = new HashMap<>();

    private final Path file;
    private final FileChannel channel;
    private final boolean shared;
    private int holders = 1;

    private RepositoryLock(Path file, FileChannel channel, boolean shared) {
        this.file = file;
        this.channel = channel;
        this.shared = shared;
    }

    /** Waits for the lock. {@code stillWanted} runs between attempts and throws to give up. */
    public static RepositoryLock acquire(RepositorySettings repository, boolean shared, Runnable stillWanted) {
        try {
            Path file = repository.location().toRealPath().resolve("lock");
            RepositoryLock lock = attempt(file, shared);
            while (lock == null) {
                stillWanted.run();
                Futures.sleep(RETRY);
                lock = attempt(file, shared);
            }
            return lock;
        } catch (IOException failure) {
            throw ErrorCode.REPOSITORY.error(
                    "[" + repository.name() + "] cannot be locked; its file system must support file locks", failure);
        }
    }

    private static @Nullable RepositoryLock attempt(Path file, boolean shared) throws IOException {
        synchronized (HELD) {
            RepositoryLock held = HELD.get(file);
            if (held != null) {
                if (!shared || !held.shared) {
                    return null;
                }
                held.holders++;
                return held;
            }
            FileChannel channel = FileChannel.open(
                    file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
            try {
                if (channel.tryLock(0, Long.MAX_VALUE, shared) != null) {
                    HELD.put(file, new RepositoryLock(file, channel, shared));
                }
                return HELD.get(file);
            } finally {
                if (!HELD.containsKey(file)) {
                    channel.close();
                }
            }
        }
    }

    /** To be called once for each acquisition. */
    @Override
    public void close() {
        synchronized (HELD) {
            holders--;
            if (holders == 0) {
                HELD.remove(file);
                IOUtils.closeWhileHandlingException(channel);
            }
        }
    }
}
