package dev.larch.cluster.shards;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.log.SharedLog;
import dev.larch.cluster.reads.AdaptiveReads;
import dev.larch.cluster.reads.NodeRank;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.shard.definition.ShardId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Runs calls on the copies of shards, wherever they are. Every method blocks. A call to a copy on this node passes the
 * object itself, and stays on the calling thread if that is of the handler's pool.
 */
public final class ShardCalls {
    /** How long a read waits for a shard that is about to start, as after a restart or the creation of its index. */
    private static final Duration START_WAIT = Duration.ofSeconds(30);

    private final NodeCalls calls;
    private final ClusterService service;
    private final ShardHandlers handlers;
    private final RandomGenerator random;
    private final boolean singleNode;
    private final @Nullable AdaptiveReads adaptive;

    public ShardCalls(
            NodeCalls calls, ClusterService service, LocalShards shards, RandomGenerator random, boolean singleNode) {
        this.random = random;
        this.calls = calls;
        this.service = service;
        this.handlers = new ShardHandlers(calls, service, shards);
        this.singleNode = singleNode;
        this.adaptive = singleNode ? null : new AdaptiveReads(calls, service);
    }

    public <R, C extends Call<R>> void register(Class<C> type, Pool pool, BiFunction<C, ShardCopy, R> handler) {
        handlers.register(type, pool, handler);
    }

    /**
     * Runs the call on the primary, waiting up to the timeout for there to be one. If the primary is lost meanwhile,
     * the call runs again on its successor, but only if it has put nothing into the log.
     */
    @SuppressWarnings("unchecked")
    public <R> R onPrimary(ShardId shard, Call<R> call, Duration timeout) {
        long tag = singleNode ? SharedLog.NO_TAG : random.nextLong() | 1;
        return (R) new PrimaryCall(calls, service, shard, call, tag).run(timeout);
    }

    /** Runs the call on one active copy, and on the next if that is out of reach. */
    public <R> R onAnyCopy(ShardId shard, @Nullable String preference, Call<R> call) {
        LarchException last = null;
        Set<String> tried = new HashSet<>();
        // The second round is for a copy that has moved since the first began.
        for (int round = 0; round < 2; round++) {
            List<String> untried = new ArrayList<>(nodesFor(shard, preference));
            untried.removeIf(nodeId -> !tried.add(nodeId));
            CopyAttempts<R> attempts = attempts(untried, shard, call, _ -> {});
            while (attempts.hasNext()) {
                try {
                    return attempts.askNext();
                } catch (LarchException failure) {
                    if (!isCopyUnavailable(failure)) {
                        throw failure;
                    }
                    last = failure;
                }
            }
        }
        throw last == null
                ? noCopy(shard)
                : shard.describe(ErrorCode.NO_SHARD_AVAILABLE_ACTION.error("no copy of " + shard + " answered", last));
    }

    /** Whether a failure concerns the copy or the way to it, and not the call. */
    public static boolean isCopyUnavailable(LarchException failure) {
        return ShardErrors.isUnavailable(failure);
    }

    /** The error for a shard of which {@link #nodesFor} found no copy. It says why, if a copy has failed. */
    public LarchException noCopy(ShardId shard) {
        return ShardErrors.noCopy(shard, routing(service.state(), shard));
    }

    /**
     * A read of the copies on some nodes, for a caller that decides itself which failure is worth another copy.
     *
     * @param unused gets the answer of a copy that was passed over and answers after all; it must not block
     */
    @SuppressWarnings("unchecked")
    public <R> CopyAttempts<R> attempts(List<String> nodes, ShardId shard, Call<R> call, Consumer<R> unused) {
        Supplier<Call<R>> request = () ->
                (Call<R>) new ShardHandlers.ToCopy(shard, call, service.state().version(), false);
        return new CopyAttempts<>(calls, adaptive, nodes, request, unused);
    }

    /** The nodes with an active copy that the preference allows, best first; empty if there is none. */
    public List<String> nodesFor(ShardId shard, @Nullable String preference) {
        ClusterState state = service.state();
        if (isAboutToStart(state, shard)) {
            service.await(next -> !isAboutToStart(next, shard), START_WAIT);
            state = service.state();
        }
        state.requireIndex(shard.indexName(), shard.indexUuid());
        ShardRouting routing = state.routingOf(shard.indexName()).shard(shard.number());
        int turn = random.nextInt();
        Preference wish = Preference.parse(preference);
        List<String> nodes = wish.order(shard, routing, state, calls.localNodeId(), turn);
        return adaptive != null && wish.kind() == Preference.Kind.ANY ? adaptive.slowLast(nodes) : nodes;
    }

    /** How quickly the nodes have answered this node's reads; nothing for a node that is alone. */
    public List<NodeRank> ranks() {
        return adaptive == null ? List.of() : adaptive.ranks();
    }

    private static boolean isAboutToStart(ClusterState state, ShardId shard) {
        ShardRouting routing = routing(state, shard);
        if (routing == null || routing.primary().isActive() || routing.primary().failures() > 0) {
            return false;
        }
        CopyRouting primary = routing.primary();
        Unassigned why = primary.unassigned();
        if (primary.isAssigned()) {
            return routing.source().kind() != RecoverySource.Kind.SNAPSHOT;
        }
        return why != null
                && why.reason() == Unassigned.Reason.CLUSTER_RECOVERED
                && why.lastNode() != null
                && isStartingShards(state, why.lastNode());
    }

    /** Whether the node's turn for more shards is coming, as opposed to placement refusing them. */
    private static boolean isStartingShards(ClusterState state, String nodeId) {
        return state.routing().values().stream()
                .flatMap(index -> index.shards().stream())
                .map(ShardRouting::primary)
                .anyMatch(primary -> primary.isOn(nodeId) && !primary.isActive());
    }

    /**
     * Runs the call on every active copy of the shards, side by side. A copy that is catching up gets the call too, so
     * that it misses no refresh, but its answer is left out.
     */
    @SuppressWarnings("unchecked")
    public <R> List<CopyAnswer<R>> onEveryCopy(Collection<ShardId> shards, Call<R> call) {
        ClusterState state = service.state();
        List<Target> targets = new ArrayList<>();
        for (ShardId shard : shards) {
            ShardRouting routing = routing(state, shard);
            for (CopyRouting copy : routing == null ? List.<CopyRouting>of() : routing.copies()) {
                if (copy.isActive() || (copy.isAssigned() && !copy.primary())) {
                    targets.add(new Target(copy, new ShardHandlers.ToCopy(shard, call, state.version(), true)));
                }
            }
        }
        List<Supplier<Object>> results = start(targets);
        List<CopyAnswer<R>> answers = new ArrayList<>(targets.size());
        for (int position = 0; position < targets.size(); position++) {
            CopyRouting copy = targets.get(position).copy();
            ShardId shard = targets.get(position).request().shard();
            R value = null;
            LarchException failure = null;
            try {
                value = (R) results.get(position).get();
            } catch (RuntimeException thrown) {
                failure = LarchException.from(thrown);
            }
            if (copy.isActive()) {
                answers.add(new CopyAnswer<>(shard, copy.assignedNode(), copy.primary(), value, failure));
            }
        }
        return answers;
    }

    private List<Supplier<Object>> start(List<Target> targets) {
        List<Supplier<Object>> results = new ArrayList<>(targets.size());
        for (Target target : targets) {
            String nodeId = target.copy().assignedNode();
            if (targets.size() == 1) {
                results.add(() -> calls.on(nodeId, target.request()));
            } else {
                CompletableFuture<Object> running = calls.send(nodeId, target.request());
                results.add(() -> Futures.await(running));
            }
        }
        return results;
    }

    private static @Nullable ShardRouting routing(ClusterState state, ShardId shard) {
        return state.shard(shard.indexName(), shard.indexUuid(), shard.number());
    }

    private record Target(CopyRouting copy, ShardHandlers.ToCopy request) {}
}
