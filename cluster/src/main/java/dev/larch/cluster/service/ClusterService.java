package dev.larch.cluster.service;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.placement.Placement;
import dev.larch.cluster.placement.PlacementInputs;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Settings;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Reads and changes the cluster state. A change is a record that any node may submit; its registered function runs on
 * the master, which then places shards and logs the difference. When the master is lost on the way, a change is
 * submitted again, so its function may meet a state that already has it.
 */
public final class ClusterService implements AutoCloseable {
    public static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);

    private static final Duration RETRY_PAUSE = Duration.ofMillis(100);
    private static final Duration PLACEMENT_INTERVAL = Duration.ofSeconds(1);

    private final ClusterNode localNode;
    private final AppliedState applied;
    private final NodeCalls calls;
    private final Scheduler scheduler;
    private final Clock clock;
    private final MasterQueue queue;
    private final Map<Class<?>, BiFunction<Object, ClusterState, ClusterState>> changes = new ConcurrentHashMap<>();

    private @Nullable Future<?> placementTimer;

    public ClusterService(ClusterNode localNode, AppliedState applied, StateStore store, NodeCalls calls, Clock clock) {
        this.localNode = localNode;
        this.applied = applied;
        this.calls = calls;
        this.scheduler = calls.scheduler();
        this.clock = clock;
        this.queue = new MasterQueue(store, state -> Placement.reroute(state, placementInputs()), scheduler);
        calls.register(Submit.class, Pool.VIRTUAL, this::runOnMaster);
        calls.register(ListPending.class, Pool.VIRTUAL, _ -> queue.pending());
        calls.register(ListVoters.class, Pool.VIRTUAL, _ -> store.voters());
    }

    public void start(ThreadPools pools) {
        queue.start(pools.essential());
        placementTimer = pools.every(PLACEMENT_INTERVAL, Pool.VIRTUAL, this::placeIfDue);
    }

    public ClusterNode localNode() {
        return localNode;
    }

    public ClusterState state() {
        return applied.state();
    }

    /** This node's settings with the cluster's laid over them. The instance changes only when they do. */
    public Settings settings() {
        return applied.settings();
    }

    /** The master, or null while this node hears from none. */
    public @Nullable String masterId() {
        return applied.masterId();
    }

    public boolean isMaster() {
        return calls.localNodeId().equals(masterId());
    }

    /** Returns the master's id, or fails with {@code master_not_discovered_exception} after the timeout. */
    public String awaitMaster(Duration timeout) {
        applied.await(_ -> masterId() != null, timeout);
        String master = masterId();
        if (master == null) {
            throw noMaster();
        }
        return master;
    }

    private static LarchException noMaster() {
        return ErrorCode.MASTER_NOT_DISCOVERED.error(
                "no master: this node does not reach a majority of the master-eligible nodes");
    }

    public void addListener(StateListener listener) {
        applied.addListener(listener);
    }

    /** Returns the first state that meets the condition, or null after the timeout. */
    public @Nullable ClusterState await(Predicate<ClusterState> condition, Duration timeout) {
        return applied.await(condition, timeout);
    }

    public <C extends Record> void register(Class<C> type, BiFunction<C, ClusterState, ClusterState> function) {
        if (changes.putIfAbsent(type, (change, state) -> function.apply(type.cast(change), state)) != null) {
            throw new IllegalStateException("change [" + type.getSimpleName() + "] is registered twice");
        }
    }

    /** Returns once the change is durable and applied here and, within the timeout, on every node. */
    public ClusterState submit(Record change, Duration timeout) {
        return submitAcknowledged(change, timeout, timeout).state();
    }

    /**
     * Returns once the change is durable and applied here.
     *
     * @param masterTimeout how long to wait for a master, and for a turn in its queue
     * @param ackTimeout how long to wait for the other nodes
     */
    public Submitted submitAcknowledged(Record change, Duration masterTimeout, Duration ackTimeout) {
        Outcome outcome = onMaster(new Submit(change, masterTimeout, ackTimeout), masterTimeout);
        ClusterState state = applied.await(seen -> seen.version() >= outcome.version(), DEFAULT_TIMEOUT);
        if (state == null) {
            throw ErrorCode.MASTER_NOT_DISCOVERED.error("the change is committed, but this node lost the master");
        }
        return new Submitted(state, outcome.acknowledged());
    }

    /** Submits a change, and returns whether every node applied it in time. */
    public boolean change(Record change, ChangeTimeouts timeouts) {
        return submitAcknowledged(change, timeouts.master(), timeouts.acknowledge())
                .acknowledged();
    }

    /** Runs a call on the master, and again on its successor if it is lost meanwhile. */
    public <R> R onMaster(Call<R> call, Duration timeout) {
        Deadline deadline = scheduler.deadline(timeout);
        while (true) {
            String master = awaitMaster(deadline.remaining());
            try {
                return calls.on(master, call);
            } catch (LarchException failure) {
                boolean lost = failure.is(ErrorCode.NOT_MASTER)
                        || failure.is(ErrorCode.NODE_NOT_CONNECTED)
                        || (failure.is(ErrorCode.NODE_CLOSED) && !master.equals(calls.localNodeId()));
                if (!lost) {
                    throw failure;
                }
                if (deadline.hasPassed()) {
                    throw noMaster();
                }
                applied.await(_ -> !master.equals(masterId()), RETRY_PAUSE);
            }
        }
    }

    /** Changes the state on this node, which must be the master, and returns the committed version. */
    public long changeHere(String source, UnaryOperator<ClusterState> change) {
        return queue.run(source, change, DEFAULT_TIMEOUT).version();
    }

    /** The changes that the master has not finished. */
    public List<PendingChange> pendingTasks() {
        return onMaster(new ListPending(), DEFAULT_TIMEOUT);
    }

    /** The ids of the nodes that elect the master and store the cluster state. */
    public Set<String> voters() {
        return onMaster(new ListVoters(), DEFAULT_TIMEOUT);
    }

    /** What placement sees besides the state, for explanations and dry runs. */
    public PlacementInputs placementInputs() {
        return new PlacementInputs(clock.millis(), applied.nodeSettings());
    }

    private Outcome runOnMaster(Submit submit) {
        Record change = submit.change();
        String source = sourceOf(change);
        BiFunction<Object, ClusterState, ClusterState> function = changes.get(change.getClass());
        if (function == null) {
            throw new IllegalStateException("no function is registered for the change [" + source + "]");
        }
        MasterQueue.Commit commit = queue.run(
                source,
                state -> function.apply(change, state),
                scheduler.deadline(submit.masterTimeout()).remaining());
        CompletableFuture<Boolean> acknowledged = commit.acknowledged();
        if (!acknowledged.isDone()) {
            Duration patience = scheduler.deadline(submit.ackTimeout()).remaining();
            acknowledged = scheduler.completeOnTimeout(acknowledged.copy(), false, patience);
        }
        return new Outcome(commit.version(), Futures.await(acknowledged));
    }

    /** Names a change as Elasticsearch's pending tasks do: {@code CreateIndex} is {@code create-index}. */
    private static String sourceOf(Record change) {
        StringBuilder source = new StringBuilder();
        for (char letter : change.getClass().getSimpleName().toCharArray()) {
            if (Character.isUpperCase(letter) && !source.isEmpty()) {
                source.append('-');
            }
            source.append(Character.toLowerCase(letter));
        }
        return source.toString();
    }

    /** Placement also depends on the time, which no change announces. */
    private void placeIfDue() {
        if (isMaster() && Duration.ZERO.equals(Placement.nextDelay(state(), clock.millis()))) {
            try {
                changeHere("reroute", UnaryOperator.identity());
            } catch (LarchException failure) {
                if (failure.status() != ErrorCode.NOT_MASTER.status()) {
                    throw failure;
                }
            }
        }
    }

    @Override
    public void close() {
        if (placementTimer != null) {
            placementTimer.cancel(false);
        }
        applied.close();
        queue.close();
    }

    private record Submit(Record change, Duration masterTimeout, Duration ackTimeout) implements Call<Outcome> {}

    private record Outcome(long version, boolean acknowledged) {}

    private record ListVoters() implements Call<Set<String>> {}

    private record ListPending() implements Call<List<PendingChange>> {}
}
