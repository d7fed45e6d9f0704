package dev.larch.node.snapshots;

import dev.larch.common.concurrent.Scheduler;
import dev.larch.node.repository.RepositorySettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Lets the snapshots and the sweeps that this node conducts take turns at a repository. The repository stays sound without
 * that, but a sweep would make the running snapshots fail. Snapshots share a turn, and a sweep has it alone.
 */
final class RepositoryTurns {
    private static final Duration RETRY = Duration.ofMillis(20);
    private static final int SWEEPING = -1;

    private final Scheduler scheduler;

    /** By location, which two repositories may share: how many snapshots have the turn, or {@link #SWEEPING}. */
    private final Map<Path, Integer> holders = new HashMap<>();

    RepositoryTurns(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /** Waits for the turn. {@code stillWanted} runs between attempts and throws to give up. */
    <T> T snapshot(RepositorySettings repository, Runnable stillWanted, Supplier<T> work) {
        return during(repository.location(), 1, stillWanted, work);
    }

    <T> T sweep(RepositorySettings repository, Runnable stillWanted, Supplier<T> work) {
        return during(repository.location(), SWEEPING, stillWanted, work);
    }

    private <T> T during(Path location, int claim, Runnable stillWanted, Supplier<T> work) {
        while (!take(location, claim)) {
            stillWanted.run();
            scheduler.sleep(RETRY);
        }
        try {
            return work.get();
        } finally {
            release(location, claim);
        }
    }

    private synchronized boolean take(Path location, int claim) {
        int present = holders.getOrDefault(location, 0);
        if (present == SWEEPING || (present > 0 && claim == SWEEPING)) {
            return false;
        }
        holders.put(location, present + claim);
        return true;
    }

    private synchronized void release(Path location, int claim) {
        holders.computeIfPresent(location, (_, present) -> present == claim ? null : present - claim);
    }
}
