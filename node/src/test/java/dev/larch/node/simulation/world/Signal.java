package dev.larch.node.simulation.world;

import dev.larch.common.concurrent.Scheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Wakes those who wait for it just then. */
public final class Signal {
    private final Scheduler scheduler;
    private final List<CompletableFuture<Boolean>> waiting = new ArrayList<>();

    Signal(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    public void raise() {
        waiting.forEach(waiter -> waiter.complete(true));
        waiting.clear();
    }

    /** Returns whether it was raised before the time was over. */
    public boolean await(Duration longest) {
        CompletableFuture<Boolean> waiter = new CompletableFuture<>();
        waiting.add(waiter);
        return scheduler.completeOnTimeout(waiter, false, longest).join();
    }
}
