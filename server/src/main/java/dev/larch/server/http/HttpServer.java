package dev.larch.server.http;

import dev.larch.cluster.transport.EventLoops;
import dev.larch.common.concurrent.EssentialThreads;
import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.settings.Settings;
import dev.larch.node.monitoring.requests.ConnectionCounts;
import dev.larch.server.rest.Dialect;
import dev.larch.server.rest.Dispatcher;
import dev.larch.server.rest.RawRequest;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.HttpResponseEncoder;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Listens on one or more ports. A port is bound first, so that a busy one fails early, and opened later. */
public final class HttpServer implements AutoCloseable {
    private static final int MAX_CHUNK_BYTES = 1 << 20;

    private final Settings settings;
    private final EventLoopGroup loops;

    private final ConnectionCounts connections;
    private final HttpDecoderConfig decoding;
    private final int maxConnections;

    public HttpServer(Settings settings, ConnectionCounts connections) {
        this.connections = connections;
        int threads = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);
        this.settings = settings;
        this.maxConnections = HttpSettings.MAX_CONNECTIONS.get(settings);
        this.decoding = new HttpDecoderConfig()
                .setMaxChunkSize(MAX_CHUNK_BYTES)
                .setStrictLineParsing(false)
                .setMaxHeaderSize(Math.toIntExact(HttpSettings.MAX_HEADER_SIZE.get(settings)))
                .setMaxInitialLineLength(Math.toIntExact(HttpSettings.MAX_INITIAL_LINE_LENGTH.get(settings)));
        this.loops = new MultiThreadIoEventLoopGroup(
                threads, new DefaultThreadFactory("larch-http", true), NioIoHandler.newFactory());
    }

    public void watchWith(EssentialThreads essential) {
        EventLoops.watch(loops, "an HTTP event loop", essential);
    }

    /** Binds a port. Clients that connect wait in the kernel's queue until {@link Port#serve}. */
    public Port bind(InetSocketAddress address, @Nullable SslContext tls) {
        Port port = new Port(tls);
        ChannelFuture bound = new ServerBootstrap()
                .group(loops)
                .channelFactory(NioServerSocketChannel::new)
                .option(ChannelOption.SO_REUSEADDR, true)
                .option(ChannelOption.AUTO_READ, false)
                .childOption(ChannelOption.TCP_NODELAY, true)
                .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
                .childOption(ChannelOption.RECVBUF_ALLOCATOR, new AdaptiveRecvByteBufAllocator(512, 2048, 256 << 10))
                .childHandler(port)
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw ErrorCode.ILLEGAL_STATE.error("cannot listen on " + address.getHostString() + ":" + address.getPort()
                    + ": " + bound.cause().getMessage());
        }
        port.channel = bound.channel();

        return port;
    }

    @Override
    public void close() {
        loops.shutdownGracefully(0, 5, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    /** A bound port. */
    public final class Port extends ChannelInitializer<Channel> {
        private final @Nullable SslContext tls;
        private @Nullable Channel channel;
        private volatile @Nullable Listener listener;

        private Port(@Nullable SslContext tls) {
            this.tls = tls;
        }

        public InetSocketAddress address() {
            return (InetSocketAddress) channel().localAddress();
        }

        public void serve(
                Dispatcher dispatcher,
                Function<RawRequest, Dialect> dialects,
                MemoryBreaker inFlight,
                MemoryBreaker replies) {
            boolean loopback = address().getAddress().isLoopbackAddress();
            listener = Listener.of(settings, dispatcher, dialects, inFlight, replies, loopback);
            channel().config().setAutoRead(true);
        }

        private Channel channel() {
            return Objects.requireNonNull(channel);
        }

        @Override
        protected void initChannel(Channel connection) {
            connection.closeFuture().addListener(_ -> connections.closed());
            if (connections.opened() > maxConnections) {
                connection.close();
                return;
            }
            if (tls != null) {
                connection.pipeline().addLast(tls.newHandler(connection.alloc()));
            }
            ClientProbe probe = new ClientProbe();
            connection
                    .pipeline()
                    .addLast(
                            probe,
                            new HttpRequestDecoder(decoding),
                            new HttpResponseEncoder(),
                            new Connection(Objects.requireNonNull(listener), connection, probe));
        }
    }
}
