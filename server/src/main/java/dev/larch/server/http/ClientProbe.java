package dev.larch.server.http;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a client that has stopped sending still listens. One that has half-closed and one that is gone look
 * the same until something is written to them. Every reply begins with the same bytes, so this sends those ahead, one
 * at a time, and leaves them out of the reply. A client that is gone resets the connection, and the next byte fails.
 */
final class ClientProbe extends ChannelOutboundHandlerAdapter {
    private static final byte[] START_OF_REPLY = "HTTP/1.1 ".getBytes(StandardCharsets.US_ASCII);

    private @Nullable ChannelHandlerContext context;
    private int sentAhead;

    @Override
    public void handlerAdded(ChannelHandlerContext added) {
        context = added;
    }

    /** Call only while a reply is due and none is being written. */
    void probe() {
        if (sentAhead < START_OF_REPLY.length) {
            ByteBuf next = Unpooled.wrappedBuffer(START_OF_REPLY, sentAhead++, 1);
            Objects.requireNonNull(context).writeAndFlush(next).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
        }
    }

    @Override
    public void write(ChannelHandlerContext writing, Object message, ChannelPromise promise) {
        if (sentAhead > 0 && message instanceof ByteBuf reply) {
            reply.skipBytes(sentAhead);
            sentAhead = 0;
        }
        writing.write(message, promise);
    }
}
