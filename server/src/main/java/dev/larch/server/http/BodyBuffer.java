package dev.larch.server.http;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.unit.ByteSizes;
import dev.larch.node.breakers.Breakers;
import io.netty.buffer.ByteBuf;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/**
 * A request's body as it arrives. It is held to the size limit and counted among the bytes in flight. Room is taken as
 * the bytes come, so a client cannot occupy it by announcing a length.
 */
final class BodyBuffer {
    private static final byte[] EMPTY = new byte[0];

    /** So much is taken in even when the breaker is full, because the request may be one that frees memory. */
    private static final int ALWAYS_TAKEN = 8 * 1024;

    private static final int GROWTH = 4;

    private final Listener listener;
    private byte[] bytes = EMPTY;
    private int length;
    private long reserved;
    private long announced;
    private int compressedLength;

    BodyBuffer(Listener listener) {
        this.listener = listener;
    }

    /** Refuses a body that is too long before any of it is read. */
    void expect(long total) {
        requireWithinLimit(total);
        announced = total;
    }

    void append(ByteBuf chunk) {
        int count = chunk.readableBytes();
        makeRoom(count);
        chunk.readBytes(bytes, length, count);
        length += count;
    }

    /** Replaces the body with what it decompresses to. */
    byte[] decompress(String encoding) {
        if (encoding.equalsIgnoreCase("identity")) {
            return toBytes();
        }
        byte[] compressed = toBytes();
        compressedLength = compressed.length;
        bytes = EMPTY;
        length = 0;
        announced = 0;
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

    private static InputStream decompressor(String encoding, byte[] body) throws IOException {
        InputStream compressed = new ByteArrayInputStream(body);
        return switch (encoding.toLowerCase(Locale.ROOT)) {
            case "gzip", "x-gzip" -> new GZIPInputStream(compressed);
            case "deflate" -> hasZlibHeader(body) ? new InflaterInputStream(compressed) : new RawDeflate(compressed);
            default ->
                throw LarchException.illegalArgument("Content-Encoding [" + encoding + "] is not supported")
                        .withStatus(415);
        };
    }

    /** HTTP means zlib's format by "deflate", but many clients leave out its header and checksum. See RFC 1950. */
    private static boolean hasZlibHeader(byte[] body) {
        return body.length >= 2 && (body[0] & 0x8F) == 8 && ((body[0] & 0xFF) << 8 | (body[1] & 0xFF)) % 31 == 0;
    }

    private static final class RawDeflate extends InflaterInputStream {
        RawDeflate(InputStream compressed) {
            super(compressed, new Inflater(true));
        }

        @Override
        public void close() {
            inf.end();
        }
    }

    byte[] toBytes() {
        int spare = bytes.length - length;
        if (spare > 0) {
            bytes = Arrays.copyOf(bytes, length);
            listener.inFlight().release(spare);
            reserved -= spare;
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
            resize(needed <= announced ? stepTowardsAnnounced(needed) : Math.clamp(2L * bytes.length, needed, limit()));
        }
    }

    /** The sizes are reckoned back from the announced length, so all copies together come to a third of it. */
    private long stepTowardsAnnounced(long needed) {
        long capacity = announced;
        while (capacity / GROWTH >= needed) {
            capacity /= GROWTH;
        }
        return capacity;
    }

    private void resize(long capacity) {
        if (capacity <= ALWAYS_TAKEN) {
            listener.inFlight().reserveRegardless(capacity - bytes.length);
        } else {
            listener.inFlight().reserve(capacity - bytes.length, "<http_request>");
        }
        reserved += capacity - bytes.length;
        bytes = Arrays.copyOf(bytes, (int) capacity);
    }

    /** A body that could never fit among the bytes in flight is too large, not a reason to try again. */
    private long limit() {
        long inFlight = listener.inFlight().limit();
        if (inFlight < 0) {
            return listener.maxContentLength();
        }
        return Math.min(Math.max(ALWAYS_TAKEN, inFlight - compressedLength), listener.maxContentLength());
    }

    private void requireWithinLimit(long size) {
        if (size > limit()) {
            Setting<Long> setting =
                    size > listener.maxContentLength() ? HttpSettings.MAX_CONTENT_LENGTH : Breakers.IN_FLIGHT_LIMIT;
            throw ErrorCode.CONTENT_TOO_LONG.error("the request body is larger than " + ByteSizes.format(limit())
                    + "; send smaller requests or raise [" + setting.key() + "]");
        }
    }
}
