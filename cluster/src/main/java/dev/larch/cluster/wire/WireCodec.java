package dev.larch.cluster.wire;

import dev.larch.common.error.ErrorCode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Encodes what nodes send each other: records and enums, collections and arrays, and the common value types. A message
 * names its record classes, so both ends must run the same version of Larch. It is never a format for the disk.
 */
public final class WireCodec {
    static final int MAX_DEPTH = 1_500;

    private WireCodec() {}

    public static List<ByteBuffer> encode(@Nullable Object value) {
        WireWriter writer = new WireWriter();
        try {
            writer.write(value, 0);
        } catch (IOException | ReflectiveOperationException | IllegalArgumentException failure) {
            throw ErrorCode.TRANSPORT.error("cannot encode a message for another node: " + failure, failure);
        }
        return writer.buffers();
    }

    public static @Nullable Object decode(byte[] bytes) {
        try {
            return new WireReader(bytes).readWhole();
        } catch (IOException | ReflectiveOperationException | RuntimeException failure) {
            throw ErrorCode.TRANSPORT.error("cannot decode a message from another node: " + failure, failure);
        }
    }
}
