package dev.larch.cluster.transport;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.CorruptedFrameException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts a connection's bytes into frames, copying each body once. The first frame must be a small greeting. */
final class FrameReader extends ByteToMessageDecoder {
    static final int LARGEST_BODY = 1 << 30;

    private static final int LARGEST_HELLO = 64 * 1024;
    private static final Frame.Kind[] KINDS = Frame.Kind.values();

    private final TransportCounters counters;
    private boolean greeted;
    private @Nullable Frame frame;
    private int filled;

    FrameReader(TransportCounters counters) {
        this.counters = counters;
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (frame == null) {
            if (in.readableBytes() < Frame.HEADER_BYTES) {
                return;
            }
            frame = readHeader(in);
            filled = 0;
        }
        int length = Math.min(in.readableBytes(), frame.body().length - filled);
        in.readBytes(frame.body(), filled, length);
        filled += length;
        if (filled == frame.body().length) {
            counters.received(Frame.HEADER_BYTES + filled);
            out.add(frame);
            frame = null;
        }
    }

    private Frame readHeader(ByteBuf in) {
        int length = in.readInt();
        int kind = in.readUnsignedByte();
        long id = in.readLong();
        boolean valid = kind < KINDS.length
                && length >= 0
                && length <= (greeted ? LARGEST_BODY : LARGEST_HELLO)
                && (greeted || KINDS[kind] == Frame.Kind.HELLO);
        if (!valid) {
            in.skipBytes(in.readableBytes());
            throw new CorruptedFrameException("the other end does not speak Larch's protocol between nodes");
        }
        greeted = true;
        return new Frame(KINDS[kind], id, new byte[length]);
    }
}
