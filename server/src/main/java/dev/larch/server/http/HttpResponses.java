package dev.larch.server.http;

import dev.larch.common.text.Scalars;
import dev.larch.server.rest.RenderedReply;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpHeadersFactory;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpHeadersFactory;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.util.AsciiString;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.zip.GZIPOutputStream;

/** Gives a rendered reply its HTTP headers and compression. */
final class HttpResponses {
    /** Smaller bodies fit in one packet anyway. */
    private static final int MIN_COMPRESSED_LENGTH = 256;

    private static final AsciiString PRODUCT_HEADER = AsciiString.cached("X-Elastic-Product");
    private static final AsciiString PRODUCT = AsciiString.cached("Elasticsearch");
    private static final AsciiString OPAQUE_ID = AsciiString.cached("X-Opaque-Id");
    private static final HttpHeadersFactory HEADERS =
            DefaultHttpHeadersFactory.headersFactory().withValidation(false);

    private HttpResponses() {}

    static FullHttpResponse encode(Listener listener, HttpRequest request, RenderedReply reply, boolean keepAlive) {
        HttpHeaders headers = HEADERS.newHeaders();
        // Official clients refuse to talk to a server that lacks this header.
        headers.add(PRODUCT_HEADER, PRODUCT);
        reply.headers().forEach(header -> headers.add(header.getKey(), printable(header.getValue())));
        String opaqueId = request.headers().get(OPAQUE_ID);
        if (opaqueId != null) {
            headers.add(OPAQUE_ID, opaqueId);
        }
        listener.crossOrigin().addHeaders(request.headers(), headers);
        if (!keepAlive || !request.protocolVersion().isKeepAliveDefault()) {
            headers.add(HttpHeaderNames.CONNECTION, keepAlive ? HttpHeaderValues.KEEP_ALIVE : HttpHeaderValues.CLOSE);
        }
        ByteBuf body = Unpooled.wrappedBuffer(reply.body(), 0, reply.length());
        boolean headOnly = request.method().equals(HttpMethod.HEAD);
        if (!headOnly && reply.length() >= MIN_COMPRESSED_LENGTH && acceptsGzip(listener, request)) {
            body = Unpooled.wrappedBuffer(gzip(reply, listener.compressionLevel()));
            headers.add(HttpHeaderNames.CONTENT_ENCODING, HttpHeaderValues.GZIP);
        }
        headers.addInt(HttpHeaderNames.CONTENT_LENGTH, body.readableBytes());
        return new DefaultFullHttpResponse(
                HttpVersion.HTTP_1_1,
                HttpResponseStatus.valueOf(reply.status()),
                headOnly ? Unpooled.EMPTY_BUFFER : body,
                headers,
                EmptyHttpHeaders.INSTANCE);
    }

    /** Header values may quote users' text, which must not be able to end the header. */
    private static String printable(String value) {
        int index = 0;
        while (index < value.length() && isPrintable(value.charAt(index))) {
            index++;
        }
        if (index == value.length()) {
            return value;
        }
        StringBuilder escaped = new StringBuilder();
        for (byte unit : value.getBytes(StandardCharsets.UTF_8)) {
            escaped.append(isPrintable(unit) ? String.valueOf((char) unit) : "%%%02X".formatted(unit));
        }
        return escaped.toString();
    }

    private static boolean isPrintable(int character) {
        return character >= ' ' && character <= '~';
    }

    private static boolean acceptsGzip(Listener listener, HttpRequest request) {
        String accepted = request.headers().get(HttpHeaderNames.ACCEPT_ENCODING);
        if (accepted == null || listener.compressionLevel() == Listener.UNCOMPRESSED) {
            return false;
        }
        return Scalars.splitCommas(accepted.replace(" ", "")).stream()
                .anyMatch(coding -> coding.startsWith("gzip") && !coding.matches("gzip;q=0(\\.0*)?"));
    }

    private static byte[] gzip(RenderedReply reply, int level) {
        ByteArrayOutputStream compressed = new ByteArrayOutputStream(reply.length() / 4);
        try (OutputStream out = new LeveledGzip(compressed, level)) {
            out.write(reply.body(), 0, reply.length());
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return compressed.toByteArray();
    }

    private static final class LeveledGzip extends GZIPOutputStream {
        LeveledGzip(OutputStream out, int level) throws IOException {
            super(out, 8192);
            def.setLevel(level);
        }
    }
}
