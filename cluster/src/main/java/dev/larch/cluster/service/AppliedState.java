package dev.larch.cluster.service;

import dev.larch.cluster.state.ClusterState;
import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.settings.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The newest cluster state that this node has applied, and the master that it hears from. Any thread may use it. */
public final class AppliedState {
    private static final Logger LOG = LoggerFactory.getLogger(AppliedState.class);

    private final Settings nodeSettings;
    private final List<StateListener> appliers = new CopyOnWriteArrayList<>();
    private final List<StateListener> listeners = new CopyOnWriteArrayList<>();
    private final ReentrantLock applying = new ReentrantLock();
    private final ReentrantLock waiting = new ReentrantLock();
    private final Condition changed = waiting.newCondition();
    private volatile ClusterState state = ClusterState.EMPTY;
    private volatile Settings settings;
    private volatile @Nullable String masterId;
    private volatile boolean closed;

    public AppliedState(Settings nodeSettings) {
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
        long remaining = TimeUnit.NANOSECONDS.convert(timeout);
        while (true) {
            ClusterState seen = state;
            String seenMaster = masterId;
            if (condition.test(seen)) {
                return seen;
            }
            if (remaining <= 0) {
                return null;
            }
            remaining = awaitChange(seen, seenMaster, remaining);
        }
    }

    private long awaitChange(ClusterState seen, @Nullable String seenMaster, long nanos) {
        Cancellation cancellation = RequestScope.current().cancellation();
        Runnable stopListening = cancellation.onCancel(this::wakeWaiters);
        waiting.lock();
        try {
            cancellation.throwIfCancelled();
            if (closed) {
                throw ErrorCode.NODE_CLOSED.error("the node is closing");
            }
            return seen == state && Objects.equals(seenMaster, masterId) ? changed.awaitNanos(nanos) : nanos;
        } catch (InterruptedException _) {
            throw Futures.interrupted();
        } finally {
            waiting.unlock();
            stopListening.run();
        }
    }

    private void wakeWaiters() {
        waiting.lock();
        try {
            changed.signalAll();
        } finally {
            waiting.unlock();
        }
    }

    /** Fails everyone who waits, now or later. */
    public void close() {
        closed = true;
        wakeWaiters();
    }
}
