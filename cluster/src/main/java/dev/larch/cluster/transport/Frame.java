package dev.larch.cluster.transport;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.unit.ByteSizes;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.nio.ByteBuffer;
import java.util.List;

/** One message on a connection: its length, kind and id, and then the body. */
record Frame(Kind kind, long id, byte[] body) {
    static final int HEADER_BYTES = Integer.BYTES + 1 + Long.BYTES;

    /** A reply or a cancellation has the id of its request. */
    enum Kind {
        HELLO,
        REQUEST,
        REPLY,
        CANCEL,
        PING
    }

    static ByteBuf encode(Kind kind, long id, List<ByteBuffer> body) {
        ByteBuffer[] parts = new ByteBuffer[body.size() + 1];
        long length = 0;
        for (int position = 0; position < body.size(); position++) {
            parts[position + 1] = body.get(position);
            length += body.get(position).remaining();
        }
        if (length > FrameReader.LARGEST_BODY) {
            throw ErrorCode.TRANSPORT.error("a message of " + ByteSizes.format(length) + " is too large to send");
        }
        parts[0] = ByteBuffer.allocate(HEADER_BYTES)
                .putInt((int) length)
                .put((byte) kind.ordinal())
                .putLong(id)
                .flip();
        return Unpooled.wrappedBuffer(parts);
    }
}
