package dev.larch.cluster.call;

import dev.larch.common.concurrent.EssentialThreads;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs calls on nodes. A call to this node passes the object itself; either way the handler runs for the caller's
 * request, so it sees the caller and its cancellation, and its warnings reach the client.
 */
public final class NodeCalls {
    private final String localNodeId;
    private final ThreadPools pools;
    private final RemoteNodes remote;
    private final Map<Class<?>, Handler> handlers = new ConcurrentHashMap<>();
    private volatile @Nullable CallTracker tracker;

    public NodeCalls(String localNodeId, ThreadPools pools, RemoteNodes remote) {
        this.localNodeId = localNodeId;
        this.pools = pools;
        this.remote = remote;
    }

    public <R, C extends Call<R>> void register(Class<C> type, Pool pool, Function<C, R> handler) {
        if (handlers.putIfAbsent(type, new Handler(pool, call -> handler.apply(type.cast(call)))) != null) {
            throw new IllegalStateException("call [" + type.getSimpleName() + "] is registered twice");
        }
    }

    public void setTracker(CallTracker callTracker) {
        tracker = callTracker;
    }

    public EssentialThreads essential() {
        return pools.essential();
    }

    public Scheduler scheduler() {
        return pools.scheduler();
    }

    public String localNodeId() {
        return localNodeId;
    }

    /** Waits for the result. */
    public <R> R on(String nodeId, Call<R> call) {
        return nodeId.equals(localNodeId) ? runHere(call) : Futures.await(remote.send(nodeId, call));
    }

    /** Starts the call without waiting for it. */
    public <R> CompletableFuture<R> send(String nodeId, Call<R> call) {
        try {
            return nodeId.equals(localNodeId)
                    ? pools.submit(handlerOf(call).pool(), () -> runHere(call))
                    : remote.send(nodeId, call);
        } catch (RuntimeException failure) {
            return CompletableFuture.failedFuture(failure);
        }
    }

    /** Returns null if the call fails or takes too long, for callers that will just try again or elsewhere. */
    public <R> @Nullable R ask(String nodeId, Call<R> call, Duration timeout) {
        try {
            return scheduler().await(send(nodeId, call), timeout, () -> RemoteNodes.unreachable(nodeId, "no answer"));
        } catch (LarchException _) {
            return null;
        }
    }

    /** Calls the nodes side by side, and returns their answers in the same order. */
    public <R> List<NodeAnswer<R>> onEach(Collection<String> nodeIds, Call<R> call) {
        Map<String, CompletableFuture<R>> running = new LinkedHashMap<>();
        nodeIds.forEach(nodeId -> running.computeIfAbsent(nodeId, _ -> send(nodeId, call)));
        List<NodeAnswer<R>> answers = new ArrayList<>();
        running.forEach((nodeId, result) -> {
            try {
                answers.add(new NodeAnswer<>(nodeId, Futures.await(result), null));
            } catch (RuntimeException failure) {
                answers.add(new NodeAnswer<>(nodeId, null, LarchException.from(failure)));
            }
        });
        return answers;
    }

    /** Runs the call's handler on its pool, and waits for it. */
    @SuppressWarnings("unchecked")
    public <R> R runHere(Call<R> call) {
        Handler handler = handlerOf(call);
        return run(handler.pool(), call, () -> (R) handler.function().apply(call));
    }

    /** Runs the work of a call on a pool, as a child task if the call names one. */
    public <R> R run(Pool pool, Call<R> call, Supplier<R> work) {
        CallTracker current = tracker;
        return pools.call(pool, current == null || call.action() == null ? work : () -> current.track(call, work));
    }

    private Handler handlerOf(Call<?> call) {
        Handler handler = handlers.get(call.getClass());
        if (handler == null) {
            throw ErrorCode.TRANSPORT.error(
                    "no handler for call [" + call.getClass().getSimpleName() + "]");
        }
        return handler;
    }

    private record Handler(Pool pool, Function<Object, Object> function) {}
}
