package dev.larch.cluster.transport;

import dev.larch.cluster.state.ClusterNode;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.timeout.IdleState;
import io.netty.handler.timeout.IdleStateEvent;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the two ends of a connection share: the greeting, and pings that tell a silent peer from a slow one. */
abstract class Connection extends SimpleChannelInboundHandler<Frame> {
    static final String SILENT = "it stayed silent for too long";

    private final Hello hello;
    private final TransportCounters counters;
    private volatile @Nullable Channel channel;
    private volatile String closeReason = "the connection was closed";
    private volatile boolean wentSilent;

    Connection(Hello hello, TransportCounters counters) {
        this.hello = hello;
        this.counters = counters;
    }

    abstract void greeted(ClusterNode other);

    abstract void received(Frame frame);

    abstract void closed(String reason);

    @Override
    public void channelActive(ChannelHandlerContext context) {
        channel = context.channel();
        write(hello.toFrame());
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Frame frame) {
        if (frame.kind() == Frame.Kind.HELLO) {
            greeted(hello.accept(frame));
        } else if (frame.kind() != Frame.Kind.PING && context.channel().isActive()) {
            received(frame);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof IdleStateEvent idle && idle.state() == IdleState.READER_IDLE) {
            wentSilent = true;
            close(SILENT);
        } else if (event instanceof IdleStateEvent) {
            write(Frame.encode(Frame.Kind.PING, 0, List.of()));
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
        close(Objects.requireNonNullElseGet(failure.getMessage(), failure::toString));
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        closed(closeReason);
    }

    /** Whether it was closed because nothing arrived. */
    final boolean wentSilent() {
        return wentSilent;
    }

    /** A write that fails closes the connection, which is how those who wait learn of it. */
    final void write(ByteBuf frame) {
        Channel open = Objects.requireNonNull(channel);
        counters.sent(frame.readableBytes());
        open.writeAndFlush(frame, open.voidPromise());
    }

    final void close(String reason) {
        Channel open = channel;
        if (open != null && open.isOpen()) {
            closeReason = reason;
            open.close();
        }
    }
}
