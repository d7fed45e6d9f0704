package dev.larch.server.http;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.unit.ByteSizes;
import dev.larch.node.core.NodeCore;
import io.netty.buffer.ByteBuf;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;

/** A request's body as it arrives. It is held to the size limit and counted among the bytes in flight. */
final class BodyBuffer {
    private static final byte[] EMPTY = new byte[0];

    private final Listener listener;
    private byte[] bytes = EMPTY;
    private int length;
    private long reserved;

    BodyBuffer(Listener listener) {
        this.listener = listener;
    }

    /** Makes room for a body of a known length, or refuses it before any of it is read. */
    void expect(long total) {
        if (total > 0) {
            requireWithinLimit(total);
            resize(total);
        }
    }

    void append(ByteBuf chunk) {
        int count = chunk.readableBytes();
        makeRoom(count);
        chunk.readBytes(bytes, length, count);
        length += count;
    }

    /** Replaces the body with what it decompresses to. */
    byte[] decompress(String encoding) {
        InputStream compressed = new ByteArrayInputStream(bytes, 0, length);
        bytes = EMPTY;
        length = 0;
        try (InputStream plain = decompressor(encoding, compressed)) {
            byte[] chunk = new byte[32 * 1024];
            for (int count = plain.read(chunk); count >= 0; count = plain.read(chunk)) {
                makeRoom(count);
                System.arraycopy(chunk, 0, bytes, length, count);
                length += count;
            }
        } catch (IOException damaged) {
            throw ErrorCode.PARSE.error("the body is not valid " + encoding + " data: " + damaged.getMessage());
        }
        return toBytes();
    }

    private static InputStream decompressor(String encoding, InputStream compressed) throws IOException {
        return switch (encoding.toLowerCase(Locale.ROOT)) {
            case "gzip", "x-gzip" -> new GZIPInputStream(compressed);
            case "deflate" -> new InflaterInputStream(compressed);
            case "identity" -> compressed;
            default ->
                throw LarchException.illegalArgument("Content-Encoding [" + encoding + "] is not supported")
                        .withStatus(415);
        };
    }

    byte[] toBytes() {
        if (length != bytes.length) {
            bytes = Arrays.copyOf(bytes, length);
        }
        return bytes;
    }

    void release() {
        listener.inFlight().release(reserved);
        reserved = 0;
        bytes = EMPTY;
        length = 0;
    }

    private void makeRoom(int count) {
        long needed = (long) length + count;
        if (needed > bytes.length) {
            requireWithinLimit(needed);
            resize(Math.min(limit(), Math.max(needed, 2L * bytes.length)));
        }
    }

    private void resize(long capacity) {
        listener.inFlight().reserve(capacity - bytes.length, "<http_request>");
        reserved += capacity - bytes.length;
        bytes = Arrays.copyOf(bytes, (int) capacity);
    }

    /** A body that could never fit among the bytes in flight is too large, not a reason to try again. */
    private long limit() {
        long inFlight = listener.inFlight().limit();
        return inFlight < 0 ? listener.maxContentLength() : Math.min(inFlight, listener.maxContentLength());
    }

    private void requireWithinLimit(long size) {
        if (size > limit()) {
            Setting<Long> setting =
                    size > listener.maxContentLength() ? HttpSettings.MAX_CONTENT_LENGTH : NodeCore.IN_FLIGHT_LIMIT;
            throw ErrorCode.CONTENT_TOO_LONG.error("the request body is larger than " + ByteSizes.format(limit())
                    + "; send smaller requests or raise [" + setting.key() + "]");
        }
    }
}
