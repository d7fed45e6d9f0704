package dev.larch.cluster.service;

import dev.larch.cluster.state.ClusterState;
import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.settings.Settings;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The newest cluster state that this node has applied, and the master that it hears from. Any thread may use it. */
public final class AppliedState {
    private static final Logger LOG = LoggerFactory.getLogger(AppliedState.class);

    private final Settings nodeSettings;
    private final Scheduler scheduler;
    private final List<StateListener> appliers = new CopyOnWriteArrayList<>();
    private final List<StateListener> listeners = new CopyOnWriteArrayList<>();
    private final ReentrantLock applying = new ReentrantLock();
    private final Set<CompletableFuture<Boolean>> waiters = new LinkedHashSet<>();
    private volatile ClusterState state = ClusterState.EMPTY;
    private volatile Settings settings;
    private volatile @Nullable String masterId;
    private volatile boolean closed;

    public AppliedState(Settings nodeSettings, Scheduler scheduler) {
        this.scheduler = scheduler;
        this.nodeSettings = nodeSettings;
        this.settings = nodeSettings;
    }

    public ClusterState state() {
        return state;
    }

    /** The node's settings with the cluster's laid over them. */
    public Settings settings() {
        return settings;
    }

    public Settings nodeSettings() {
        return nodeSettings;
    }

    public @Nullable String masterId() {
        return masterId;
    }

    /** An applier sees a state before anybody else can. */
    public void addApplier(StateListener applier) {
        appliers.add(applier);
    }

    public void addListener(StateListener listener) {
        listeners.add(listener);
    }

    /** Moves on to the state, unless it is older than the present one. */
    public void apply(ClusterState after) {
        applying.lock();
        try {
            ClusterState before = state;
            if (after.version() <= before.version()) {
                return;
            }
            tell(appliers, before, after);
            if (!before.persistentSettings().equals(after.persistentSettings())
                    || !before.transientSettings().equals(after.transientSettings())) {
                settings = nodeSettings.updatedWith(after.settings());
            }
            state = after;
            tell(listeners, before, after);
        } finally {
            applying.unlock();
        }
        wakeWaiters();
    }

    private static void tell(List<StateListener> audience, ClusterState before, ClusterState after) {
        for (StateListener listener : audience) {
            try {
                listener.changed(before, after);
            } catch (RuntimeException failure) {
                LOG.warn("Could not apply version {} of the cluster state", after.version(), failure);
            }
        }
    }

    public void setMaster(@Nullable String nodeId) {
        if (!Objects.equals(masterId, nodeId)) {
            masterId = nodeId;
            wakeWaiters();
        }
    }

    /** Returns the first state that meets the condition, or null after the timeout. Cancellation ends the wait. */
    public @Nullable ClusterState await(Predicate<ClusterState> condition, Duration timeout) {
        long start = scheduler.nanos();
        while (true) {
            ClusterState seen = state;
            String seenMaster = masterId;
            if (condition.test(seen)) {
                return seen;
            }
            Duration remaining = timeout.minusNanos(scheduler.nanos() - start);
            if (!remaining.isPositive()) {
                return null;
            }
            awaitChange(seen, seenMaster, remaining);
        }
    }

    private void awaitChange(ClusterState seen, @Nullable String seenMaster, Duration timeout) {
        Cancellation cancellation = RequestScope.current().cancellation();
        CompletableFuture<Boolean> woken = new CompletableFuture<>();
        Runnable stopListening = cancellation.onCancel(() -> woken.complete(true));
        synchronized (waiters) {
            waiters.add(woken);
        }
        try {
            cancellation.throwIfCancelled();
            if (closed) {
                throw ErrorCode.NODE_CLOSED.error("the node is closing");
            }
            if (seen == state && Objects.equals(seenMaster, masterId)) {
                Futures.await(scheduler.completeOnTimeout(woken, false, timeout));
            }
        } finally {
            synchronized (waiters) {
                waiters.remove(woken);
            }
            stopListening.run();
        }
    }

    private void wakeWaiters() {
        List<CompletableFuture<Boolean>> waiting;
        synchronized (waiters) {
            waiting = List.copyOf(waiters);
        }
        waiting.forEach(waiter -> waiter.complete(true));
    }

    /** Fails everyone who waits, now or later. */
    public void close() {
        closed = true;
        wakeWaiters();
    }
}
