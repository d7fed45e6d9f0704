package dev.larch.cluster.transport;

import dev.larch.cluster.call.RemoteNodes;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.wire.WireCodec;
import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.error.ErrorCode;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;

/** The calling end of a connection. */
final class Outbound extends Connection {
    /** Larger replies are decoded off the event loop. */
    private static final int SMALL_REPLY = 8 * 1024;

    private final String address;
    private final TransportCounters counters;
    private final Executor decoder;
    private final CompletableFuture<ClusterNode> ready = new CompletableFuture<>();
    private final CompletableFuture<String> ended = new CompletableFuture<>();
    private final Map<Long, CompletableFuture<Envelope.Reply>> waiting = new ConcurrentHashMap<>();
    private final AtomicLong ids = new AtomicLong();
    private volatile long endedAt;

    Outbound(String address, Hello hello, TransportCounters counters, Executor decoder) {
        super(hello, counters);
        this.address = address;
        this.counters = counters;
        this.decoder = decoder;
    }

    String address() {
        return address;
    }

    /** Completes with the node at the other end, or fails if the connection never comes about. */
    CompletableFuture<ClusterNode> ready() {
        return ready;
    }

    CompletableFuture<String> ended() {
        return ended;
    }

    /** The action runs before any waiting call hears that the connection has ended. */
    void whenSilent(Runnable action) {
        ended.thenRun(() -> {
            if (wentSilent()) {
                action.run();
            }
        });
    }

    /** Whether a new connection should be tried in its place. A failed attempt stands for a moment. */
    boolean isSpent(Duration pause) {
        return ended.isDone()
                && ready.isDone()
                && (!ready.isCompletedExceptionally() || System.nanoTime() - endedAt > pause.toNanos());
    }

    /** Sends a request on a connection that is ready. */
    CompletableFuture<Envelope.Reply> request(List<ByteBuffer> body, Cancellation cancellation) {
        long id = ids.incrementAndGet();
        ByteBuf frame = Frame.encode(Frame.Kind.REQUEST, id, body);
        CompletableFuture<Envelope.Reply> reply = new CompletableFuture<>();
        waiting.put(id, reply);
        if (ended.isDone()) {
            waiting.remove(id);
            return CompletableFuture.failedFuture(RemoteNodes.unreachable(address, ended.join()));
        }
        write(frame);
        Runnable stopListening = cancellation.onCancel(() -> {
            byte[] reason = String.valueOf(cancellation.reason()).getBytes(StandardCharsets.UTF_8);
            write(Frame.encode(Frame.Kind.CANCEL, id, List.of(ByteBuffer.wrap(reason))));
        });
        return reply.whenComplete((_, _) -> stopListening.run());
    }

    @Override
    void greeted(ClusterNode other) {
        counters.outboundOpened();
        ready.complete(other);
    }

    @Override
    void received(Frame frame) {
        CompletableFuture<Envelope.Reply> reply = waiting.remove(frame.id());
        if (reply != null) {
            reply.completeAsync(
                    () -> (Envelope.Reply) Objects.requireNonNull(WireCodec.decode(frame.body())),
                    frame.body().length <= SMALL_REPLY ? Runnable::run : decoder);
        }
    }

    @Override
    void closed(String reason) {
        endedAt = System.nanoTime();
        ended.complete(reason);
        ready.completeExceptionally(RemoteNodes.unreachable(address, reason));
        for (Long id : waiting.keySet()) {
            CompletableFuture<Envelope.Reply> reply = waiting.remove(id);
            if (reply != null) {
                reply.completeExceptionally(
                        ErrorCode.NODE_NOT_CONNECTED.error("node [" + address + "] was lost: " + reason));
            }
        }
    }
}
