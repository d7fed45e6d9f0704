package dev.larch.cluster.transport;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ClusterSettings;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.wire.WireCodec;
import dev.larch.common.concurrent.EssentialThreads;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.SystemRandom;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Settings;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.timeout.IdleStateHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one port on which a node talks to others. Requests, the cluster state and the replicated logs all use it. A
 * connection on which nothing arrives within the node timeout is closed, which fails the calls that wait on it.
 */
public final class Transport implements Network {

    private static final Logger LOG = LoggerFactory.getLogger(Transport.class);

    private final Duration timeout;
    private final Duration heartbeat;
    private final TransportTls.@Nullable Contexts tls;
    private final TransportCounters counters = new TransportCounters();
    private final Executor threads =
            work -> Thread.ofVirtual().name("larch-call").start(work);
    private final Peers peers = new Peers(this::dial, threads);
    private final EventLoopGroup loops;
    private final Channel listener;
    private final Hello hello;
    private volatile @Nullable NodeCalls calls;

    /** Binds the port. Nothing is accepted on it before {@link #start}. */
    public Transport(Settings settings, Path configFolder, String nodeId) {
        timeout = ClusterSettings.NODE_TIMEOUT.get(settings);
        heartbeat = ClusterSettings.heartbeat(settings);
        tls = TransportTls.load(settings, configFolder);
        InetAddress host = NetworkAddresses.bindAddress(settings, ClusterSettings.TRANSPORT_HOST.get(settings));
        if (tls == null && !host.isLoopbackAddress() && !NetworkAddresses.ALLOW_UNPROTECTED.get(settings)) {
            throw LarchException.illegalArgument("whoever reaches the transport port at [" + host.getHostAddress()
                    + "] would control the cluster; set [" + TransportTls.ENABLED.key() + "], or on a network that"
                    + " you trust [" + NetworkAddresses.ALLOW_UNPROTECTED.key() + "]");
        }
        String publishHost =
                settings.get(ClusterSettings.PUBLISH_HOST.key(), ClusterSettings.NETWORK_PUBLISH_HOST.get(settings));
        if (publishHost.isEmpty() || publishHost.startsWith("_")) {
            InetAddress chosen = publishHost.isEmpty() ? host : NetworkAddresses.resolve(publishHost);
            publishHost = NetworkAddresses.publishAddress(chosen).getHostAddress();
        }
        // Whatever can be wrong with the settings is found before there is a port to release.
        List<Integer> ports = ClusterSettings.TRANSPORT_PORT.get(settings);
        ClusterSettings.describeNode(settings, nodeId, publishHost, "", SystemRandom.INSTANCE);
        int loopCount = Math.clamp(Runtime.getRuntime().availableProcessors() / 2, 1, 8);
        loops = new MultiThreadIoEventLoopGroup(
                loopCount, new DefaultThreadFactory("larch-transport", true), NioIoHandler.newFactory());
        listener = bind(host, ports);
        int publishPort = ClusterSettings.PUBLISH_PORT.get(settings);
        int port = publishPort > 0 ? publishPort : ((InetSocketAddress) listener.localAddress()).getPort();
        ClusterNode node = ClusterSettings.describeNode(
                settings, nodeId, publishHost, NetworkAddresses.format(publishHost, port), SystemRandom.INSTANCE);
        hello = new Hello(ClusterSettings.CLUSTER_NAME.get(settings), node);
    }

    public void watchWith(EssentialThreads essential) {
        EventLoops.watch(loops, "an event loop of the transport", essential);
    }

    private Channel bind(InetAddress host, List<Integer> ports) {
        ServerBootstrap server = new ServerBootstrap()
                .group(loops)
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.SO_REUSEADDR, true)
                .option(ChannelOption.AUTO_READ, false)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        if (tls != null) {
                            channel.pipeline().addLast(tls.server().newHandler(channel.alloc()));
                        }
                        addHandlers(
                                channel, new Inbound(hello, counters, Objects.requireNonNull(calls), threads, peers));
                    }
                });
        String problem = "";
        for (int port : ports) {
            ChannelFuture bound = server.bind(host, port).awaitUninterruptibly();
            if (bound.isSuccess()) {
                return bound.channel();
            }
            problem = NetworkAddresses.format(host.getHostAddress(), port) + ": "
                    + bound.cause().getMessage();
        }
        stopLoops();
        throw ErrorCode.TRANSPORT.error(
                "cannot listen for other nodes on " + problem + "; choose another [transport.port]");
    }

    private void addHandlers(Channel channel, Connection connection) {

        channel.pipeline()
                .addLast(new IdleStateHandler(timeout.toMillis(), heartbeat.toMillis(), 0, TimeUnit.MILLISECONDS))
                .addLast(new FrameReader(counters))
                .addLast(connection);
    }

    @Override
    public void start(NodeCalls nodeCalls) {
        calls = nodeCalls;
        listener.config().setAutoRead(true);
        InetSocketAddress bound = (InetSocketAddress) listener.localAddress();
        LOG.info("Listening for other nodes on {}", NetworkAddresses.format(bound.getHostString(), bound.getPort()));
    }

    @Override
    public ClusterNode localNode() {
        return hello.node();
    }

    @Override
    @SuppressWarnings("unchecked")
    public <R> CompletableFuture<R> send(String nodeId, Call<R> call) {
        RequestScope scope = RequestScope.current();
        List<ByteBuffer> body = WireCodec.encode(new Envelope(scope.caller(), call));
        return peers.connect(nodeId, call.lane())
                .thenCompose(connection -> connection.request(body, scope.cancellation()))
                .thenApply(reply -> {
                    reply.warnings().forEach(warning -> scope.run(() -> RequestScope.warn(warning)));
                    if (reply.failure() != null) {
                        throw reply.failure();
                    }
                    return (R) Objects.requireNonNull(reply.value());
                });
    }

    @Override
    public CompletableFuture<ClusterNode> identify(String address) {
        Outbound trial = dial(address);
        return trial.ready().thenApply(node -> {
            trial.close("it is not needed");
            peers.learn(node);
            return node;
        });
    }

    @Override
    public void learn(ClusterNode node) {
        peers.learn(node);
    }

    @Override
    public void hint(ClusterNode node) {
        peers.hint(node);
    }

    @Override
    public void onNodeDown(Consumer<String> downListener) {
        peers.onDown(downListener);
    }

    private Outbound dial(String address) {
        Outbound connection = new Outbound(address, hello, counters, threads);
        // Resolving a host name blocks, so it happens neither on an event loop nor on the caller's thread.
        threads.execute(() -> {
            try {
                connect(NetworkAddresses.parse(address, ClusterSettings.DEFAULT_TRANSPORT_PORT), connection);
            } catch (RuntimeException failure) {
                connection.closed(String.valueOf(failure.getMessage()));
            }
        });
        return connection;
    }

    private void connect(InetSocketAddress target, Outbound connection) {
        if (!listener.isOpen()) {
            throw ErrorCode.NODE_CLOSED.error("this node is closing");
        }
        ChannelFuture connected = new Bootstrap()
                .group(loops)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int) timeout.toMillis())
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        if (tls != null) {
                            channel.pipeline()
                                    .addLast(tls.client()
                                            .newHandler(channel.alloc(), target.getHostString(), target.getPort()));
                        }
                        addHandlers(channel, connection);
                    }
                })
                .connect(NetworkAddresses.resolve(target.getHostString()), target.getPort());
        if (!connected.awaitUninterruptibly(2 * timeout.toMillis()) || !connected.isSuccess()) {
            connection.closed(
                    connected.cause() == null
                            ? "no answer"
                            : String.valueOf(connected.cause().getMessage()));
        }
    }

    @Override
    public TransportStats stats() {
        return counters.stats();
    }

    @Override
    public void close() {
        if (!loops.isShuttingDown()) {
            listener.close().awaitUninterruptibly();
            stopLoops();
        }
    }

    private void stopLoops() {
        loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
