package dev.larch.cluster.log;

import dev.larch.common.concurrent.Scheduler;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Opens the local logs of a node. A log that is being written has one thread for its syncs, and an idle one has none. */
public final class LocalLogs {
    private final Executor syncThreads;
    private final RandomGenerator random;

    public LocalLogs(Scheduler scheduler, RandomGenerator random) {
        this.syncThreads = scheduler.threadsOnDemand("log-sync", Integer.MAX_VALUE);
        this.random = random;
    }

    /**
     * Applies the entries after the machine's checkpoint, and drops a torn tail. Damage elsewhere is an error, and so is
     * a log that ends before the mark; the files are then left as they are. New entries get the given term, or the
     * highest in the log if that is higher.
     *
     * @param mark without one, nothing tells a log that has lost its end from one that was never longer
     */
    public <E, R> LocalLog<E, R> open(Path folder, StateMachine<E, R> machine, long term, @Nullable SyncedMark mark) {
        try {
            return new LocalLog<>(folder.toAbsolutePath(), machine, term, mark, syncThreads, random);
        } catch (IOException failure) {
            throw LogSurvey.unreadable(folder, failure);
        }
    }
}
