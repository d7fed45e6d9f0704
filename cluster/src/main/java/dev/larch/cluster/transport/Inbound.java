package dev.larch.cluster.transport;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.wire.WireCodec;
import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import io.netty.buffer.ByteBuf;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The answering end of a connection. Each call gets a virtual thread, and is cancelled if the caller goes away. */
final class Inbound extends Connection {
    private static final Logger LOG = LoggerFactory.getLogger(Inbound.class);

    private final TransportCounters counters;
    private final NodeCalls calls;
    private final Executor threads;
    private final Peers peers;
    private final Map<Long, Cancellation> running = new ConcurrentHashMap<>();
    private @Nullable ClusterNode caller;
    private boolean used;

    Inbound(Hello hello, TransportCounters counters, NodeCalls calls, Executor threads, Peers peers) {
        super(hello, counters);
        this.counters = counters;
        this.calls = calls;
        this.threads = threads;
        this.peers = peers;
    }

    @Override
    void greeted(ClusterNode other) {
        caller = other;
        counters.inbound(1);
        peers.learn(other);
    }

    @Override
    void received(Frame frame) {
        if (frame.kind() == Frame.Kind.REQUEST) {
            used = true;
            Cancellation cancellation = new Cancellation();
            running.put(frame.id(), cancellation);
            threads.execute(() -> answer(frame, cancellation));
        } else {
            Cancellation cancellation = running.get(frame.id());
            if (cancellation != null) {
                threads.execute(() -> cancellation.cancel(new String(frame.body(), StandardCharsets.UTF_8)));
            }
        }
    }

    private void answer(Frame request, Cancellation cancellation) {
        List<String> warnings = List.of();
        ByteBuf reply;
        try {
            Envelope envelope = (Envelope) Objects.requireNonNull(WireCodec.decode(request.body()));
            RequestScope scope = new RequestScope(envelope.caller()).child(envelope.caller(), cancellation);
            Object value;
            try {
                value = scope.call(() -> calls.runHere(envelope.call()));
            } finally {
                warnings = List.copyOf(scope.warnings());
            }
            reply = encode(request, new Envelope.Reply(value, null, warnings));
        } catch (RuntimeException | Error failure) {
            LarchException error = LarchException.from(failure);
            if (error.is(ErrorCode.TRANSPORT) || (error.status() == 500 && !(failure instanceof LarchException))) {
                LOG.warn("A call from another node failed", failure);
            }
            reply = encode(request, new Envelope.Reply(null, error, warnings));
        } finally {
            running.remove(request.id());
        }
        write(reply);
    }

    private static ByteBuf encode(Frame request, Envelope.Reply reply) {
        return Frame.encode(Frame.Kind.REPLY, request.id(), WireCodec.encode(reply));
    }

    @Override
    void closed(String reason) {
        if (caller != null) {
            counters.inbound(-1);
            threads.execute(() -> running.values().forEach(each -> each.cancel("the calling node is gone")));
            // A connection that only came to see who is here ends at once, and says nothing by that.
            if (used) {
                peers.suspect(caller.id());
            }
        }
    }
}
