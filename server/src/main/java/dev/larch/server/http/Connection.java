package dev.larch.server.http;

import dev.larch.common.unit.Durations;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One client's connection. It serves requests one at a time and in order. Its state belongs to the event loop. */
final class Connection extends ChannelInboundHandlerAdapter {
    private static final Logger LOG = LoggerFactory.getLogger(Connection.class);
    private static final long CHECKS_PER_TIMEOUT = 4;

    /** When to probe a client that has stopped sending. It takes two probes to learn that it is gone. */
    private static final List<Long> PROBE_PAUSES_MILLIS =
            List.of(0L, 20L, 80L, 400L, 1_500L, 8_000L, 50_000L, 240_000L);

    /** Smaller replies go straight into the socket's buffer. */
    private static final int MIN_COUNTED_REPLY = 64 * 1024;

    private final Listener listener;
    private final Channel channel;
    private final ClientProbe probe;
    private final Queue<HttpExchange> waiting = new ArrayDeque<>();
    private @Nullable HttpExchange receiving;
    private @Nullable HttpExchange serving;
    private @Nullable Future<?> watchdog;
    private boolean inputEnded;
    private Phase phase = Phase.IDLE;
    private long phaseStartNanos = System.nanoTime();

    /** Who is expected to act, which decides the timeout. */
    private enum Phase {
        IDLE,
        TRANSFERRING,
        HANDLING
    }

    Connection(Listener listener, Channel channel, ClientProbe probe) {
        this.probe = probe;
        this.listener = listener;
        this.channel = channel;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        Stream.of(listener.idleTimeout(), listener.readTimeout())
                .filter(Duration::isPositive)
                .min(Comparator.naturalOrder())
                .map(shortest -> Math.max(1, shortest.toMillis() / CHECKS_PER_TIMEOUT))
                .ifPresent(millis -> watchdog = channel.eventLoop()
                        .scheduleWithFixedDelay(this::closeIfOverdue, millis, millis, TimeUnit.MILLISECONDS));
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        try {
            if (message instanceof HttpRequest head) {
                begin(head);
            }
            if (message instanceof HttpContent content && receiving != null) {
                receiving.append(content);
                if (content instanceof LastHttpContent) {
                    finishReceiving(receiving);
                }
            }
        } finally {
            ReferenceCountUtil.release(message);
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        // Bytes that do not make a whole head yet start the clock too, or a client could trickle them for ever.
        if (phase == Phase.IDLE) {
            enter(Phase.TRANSFERRING);
        }
    }

    /** The requests that have arrived whole are still answered. */
    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent && !inputEnded) {
            inputEnded = true;
            if (receiving != null) {
                receiving.discard();
                receiving = null;
            }
            if (serving == null) {
                channel.close();
            } else {
                probeWhileHandling(serving, 0);
            }
        }
    }

    private void probeWhileHandling(HttpExchange exchange, int turn) {
        if (turn == PROBE_PAUSES_MILLIS.size()) {
            return;
        }
        Runnable next = () -> {
            if (serving == exchange && phase == Phase.HANDLING && channel.isActive()) {
                probe.probe();
                probeWhileHandling(exchange, turn + 1);
            }
        };
        channel.eventLoop().schedule(next, PROBE_PAUSES_MILLIS.get(turn), TimeUnit.MILLISECONDS);
    }

    private void begin(HttpRequest head) {
        HttpExchange exchange = new HttpExchange(listener, head, this::send);
        receiving = exchange;
        boolean asksFirst = HttpUtil.is100ContinueExpected(head);
        if (exchange.isRefused() && (asksFirst || head.decoderResult().isFailure())) {
            // No body will follow. A client that sends without asking is heard out, so that it gets to see the reply.
            exchange.closeAfterReply();
            finishReceiving(exchange);
        } else if (asksFirst && serving == null) {
            channel.writeAndFlush(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
        }
    }

    private void finishReceiving(HttpExchange exchange) {
        receiving = null;
        waiting.add(exchange);
        if (serving == null) {
            serveNext();
        } else {
            channel.config().setAutoRead(false);
        }
    }

    private void serveNext() {
        HttpExchange next = waiting.poll();
        serving = next;
        if (waiting.isEmpty() && !channel.config().isAutoRead()) {
            channel.config().setAutoRead(true);
        }
        enter(next != null ? Phase.HANDLING : receiving != null ? Phase.TRANSFERRING : Phase.IDLE);
        if (next != null) {
            next.start();
        }
        if (inputEnded && next != null) {
            probeWhileHandling(next, 0);
        } else if (inputEnded) {
            channel.close();
        }
    }

    /** A slow client keeps its reply in memory, so that counts until it is written. */
    private void send(HttpExchange exchange, FullHttpResponse response) {
        int length = response.content().readableBytes();
        long counted = length < MIN_COUNTED_REPLY ? 0 : length;
        listener.replies().reserveRegardless(counted);
        try {
            channel.eventLoop().execute(() -> {
                enter(Phase.TRANSFERRING);
                channel.writeAndFlush(response).addListener(written -> {
                    listener.replies().release(counted);
                    if (written.isSuccess() && exchange.keepsAlive()) {
                        serveNext();
                    } else {
                        channel.close();
                    }
                });
            });
        } catch (RejectedExecutionException stopped) {
            listener.replies().release(counted);
            LOG.debug("The server stopped before a reply could be sent", stopped);
        }
    }

    private void enter(Phase next) {
        phase = next;
        phaseStartNanos = System.nanoTime();
    }

    private void closeIfOverdue() {
        Duration allowed = switch (phase) {
            case IDLE -> listener.idleTimeout();
            case TRANSFERRING -> listener.readTimeout();
            case HANDLING -> Durations.NEVER;
        };
        if (allowed.isPositive() && System.nanoTime() - phaseStartNanos > allowed.toNanos()) {
            channel.close();
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        if (watchdog != null) {
            watchdog.cancel(false);
        }
        if (receiving != null) {
            receiving.discard();
        }
        waiting.forEach(HttpExchange::discard);
        waiting.clear();
        if (serving != null) {
            serving.disconnect().cancel("the client closed the connection");
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        LOG.debug("Closing the connection of {}", channel.remoteAddress(), cause);
        channel.close();
    }
}
