package dev.larch.cluster.shards;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.error.WriteFailure;
import dev.larch.index.shard.definition.ShardId;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.apache.lucene.store.AlreadyClosedException;
import org.jspecify.annotations.Nullable;

/** The receiving end of shard calls: finds the copy, checks that it may answer, and runs the handler. */
final class ShardHandlers {
    /** A call can outrun the state that made its sender choose this node. */
    private static final Duration STATE_WAIT = Duration.ofSeconds(2);

    private final NodeCalls calls;
    private final ClusterService service;
    private final LocalShards shards;
    private final Map<Class<?>, Handler> handlers = new ConcurrentHashMap<>();

    ShardHandlers(NodeCalls calls, ClusterService service, LocalShards shards) {
        this.calls = calls;
        this.service = service;
        this.shards = shards;
        calls.register(ToCopy.class, Pool.VIRTUAL, this::onCopy);
        calls.register(ToPrimary.class, Pool.VIRTUAL, this::onPrimary);
    }

    <R, C extends Call<R>> void register(Class<C> type, Pool pool, BiFunction<C, ShardCopy, R> function) {
        Handler handler = new Handler(pool, (call, copy) -> function.apply(type.cast(call), copy));
        if (handlers.putIfAbsent(type, handler) != null) {
            throw new IllegalStateException("call [" + type.getSimpleName() + "] is registered twice");
        }
    }

    Object onCopy(ToCopy request) {
        awaitVersion(request.stateVersion());
        ShardCopy copy = request.evenIfStarting() ? shards.copy(request.shard()) : shards.servingCopy(request.shard());
        if (copy == null) {
            // A node that is behind may not have heard of the index yet.
            if (service.state().version() >= request.stateVersion()) {
                service.state()
                        .requireIndex(
                                request.shard().indexName(), request.shard().indexUuid());
            }
            throw ShardErrors.notHere(request.shard(), calls.localNodeId());
        }
        return run(request.call(), copy);
    }

    Object onPrimary(ToPrimary request) {
        awaitVersion(request.stateVersion());
        ShardCopy copy = shards.servingCopy(request.shard());
        if (copy == null) {
            return Declined.NOT_PRIMARY;
        }
        CallTicket ticket = request.ticket();
        if (ticket == null) {
            return run(request.call(), copy);
        }
        ShardRouting routing = service.state()
                .shard(
                        request.shard().indexName(),
                        request.shard().indexUuid(),
                        request.shard().number());
        if (routing == null || routing.source().isNew()) {
            // The master may still begin this shard again elsewhere, and would lose what it took.
            return Declined.NOT_PRIMARY;
        }
        TicketedLog log = new TicketedLog(copy.copyLog(), ticket);
        if (!log.leads() || !shards.isTakingWrites()) {
            return Declined.NOT_PRIMARY;
        }
        if (!copy.copyLog().loggedCalls().admit(ticket)) {
            return Declined.PERHAPS_DONE;
        }
        copy.copyLog().runningCalls().incrementAndGet();
        try {
            Object result = run(request.call(), copy.through(log));
            return log.wasRefused() ? Declined.NOT_PRIMARY : result;
        } catch (LarchException failure) {
            if (log.wasRefused() || (ShardErrors.isUnavailable(failure) && log.isUntouched())) {
                return Declined.NOT_PRIMARY;
            }
            // What was not sent is a call that this one made. The caller must not take that for its own.
            if (failure.writeFailure() instanceof WriteFailure.NotSent) {
                return Declined.PERHAPS_DONE;
            }
            throw failure;
        } finally {
            copy.copyLog().runningCalls().decrementAndGet();
        }
    }

    private void awaitVersion(long version) {
        if (service.state().version() < version) {
            service.await(state -> state.version() >= version, STATE_WAIT);
        }
    }

    @SuppressWarnings("unchecked")
    private <R> R run(Call<R> call, ShardCopy copy) {
        Handler handler = handlers.get(call.getClass());
        if (handler == null) {
            throw ErrorCode.TRANSPORT.error(
                    "no handler for call [" + call.getClass().getSimpleName() + "]");
        }
        return calls.run(handler.pool(), call, () -> {
            try {
                return (R) handler.function().apply(call, copy);
            } catch (AlreadyClosedException closed) {
                service.state().requireIndex(copy.id().indexName(), copy.id().indexUuid());
                throw copy.id().describe(ErrorCode.ILLEGAL_INDEX_SHARD_STATE.error(copy.id() + " is closed", closed));
            }
        });
    }

    /** Why a call to a primary was not run. */
    enum Declined {
        NOT_PRIMARY,
        /** An earlier attempt has logged something, or this copy cannot tell. */
        PERHAPS_DONE
    }

    record ToCopy(ShardId shard, Call<?> call, long stateVersion, boolean evenIfStarting) implements Call<Object> {}

    record ToPrimary(
            ShardId shard,
            Call<?> call,
            long stateVersion,
            @Nullable CallTicket ticket) implements Call<Object> {}

    private record Handler(Pool pool, BiFunction<Object, ShardCopy, Object> function) {}
}
