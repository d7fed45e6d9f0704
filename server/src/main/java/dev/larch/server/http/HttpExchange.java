package dev.larch.server.http;

import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.server.rest.Dispatcher;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.RenderedReply;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.ReplyRenderer;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One request on a connection, from its first byte to its reply. */
final class HttpExchange implements Dispatcher.Exchange {
    private final Listener listener;
    private final HttpRequest head;
    private final BodyBuffer body;
    private final Cancellation disconnect = new Cancellation();
    private final BiConsumer<HttpExchange, FullHttpResponse> send;
    private @Nullable LarchException refusal;
    private boolean keepAlive;

    HttpExchange(Listener listener, HttpRequest head, BiConsumer<HttpExchange, FullHttpResponse> send) {
        this.listener = listener;
        this.head = head;
        this.send = send;
        this.body = new BodyBuffer(listener);
        this.keepAlive = HttpUtil.isKeepAlive(head);
        if (isIntact(head)) {
            collect(() -> body.expect(HttpUtil.getContentLength(head, 0L)));
        }
    }

    void append(HttpContent content) {
        if (isIntact(content) && refusal == null && content.content().isReadable()) {
            collect(() -> body.append(content.content()));
        }
    }

    private boolean isIntact(HttpObject part) {
        Throwable cause = part.decoderResult().cause();
        if (cause != null) {
            ErrorCode code = cause instanceof TooLongFrameException ? ErrorCode.TOO_LONG_FRAME : ErrorCode.PARSE;
            refuse(code.error("malformed HTTP request: " + cause.getMessage()));
            keepAlive = false;
        }
        return cause == null;
    }

    private void collect(Runnable step) {
        try {
            step.run();
        } catch (LarchException tooMuch) {
            refuse(tooMuch);
        }
    }

    private void refuse(LarchException reason) {
        refusal = reason;
        body.release();
    }

    boolean isRefused() {
        return refusal != null;
    }

    boolean keepsAlive() {
        return keepAlive;
    }

    void closeAfterReply() {
        keepAlive = false;
    }

    /** Hands the complete request over, or answers it if it has been refused. */
    void start() {
        Reply early;
        try {
            if (refusal != null) {
                throw refusal;
            }
            RawRequest request = RawRequest.of(head.method().name(), head.uri(), head.headers()::get, body.toBytes());
            early = listener.crossOrigin().intercept(request);
            if (early == null) {
                listener.dispatcher().dispatch(request, listener.dialects().apply(request), this);
                return;
            }
        } catch (LarchException refused) {
            early = Reply.error(refused);
        }
        answer(ReplyRenderer.renderPlain(early));
    }

    /** For a request that will never be started. */
    void discard() {
        body.release();
    }

    @Override
    public RawRequest decode(RawRequest request) {
        String encoding = head.headers().get(HttpHeaderNames.CONTENT_ENCODING);
        if (encoding == null || request.body().length == 0) {
            return request;
        }
        return request.withBody(request.contentType(), body.decompress(encoding));
    }

    @Override
    public void answer(RenderedReply reply) {
        listener.dispatcher().countReply(reply.status());
        body.release();
        send.accept(this, encode(reply));
    }

    /** Compressing takes heap too, and the client must get some answer. */
    private FullHttpResponse encode(RenderedReply reply) {
        try {
            return HttpResponses.encode(listener, head, reply, keepAlive);
        } catch (OutOfMemoryError _) {
            head.headers().remove(HttpHeaderNames.ACCEPT_ENCODING);
            return HttpResponses.encode(listener, head, reply, keepAlive);
        }
    }

    @Override
    public Cancellation disconnect() {
        return disconnect;
    }
}
