package dev.larch.cluster.transport;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.settings.Settings;
import java.nio.file.Path;
import java.util.Map;

/** A transport with its calls, and nothing above them. */
public final class TestNode implements AutoCloseable {
    private final ThreadPools pools = new ThreadPools(Settings.EMPTY);
    private final Transport transport;
    private final NodeCalls calls;

    public TestNode(String id, Map<String, ?> settings, Path configFolder) {
        transport = new Transport(Settings.of(settings).with("transport.port", 0), configFolder, id);
        calls = new NodeCalls(id, pools, transport);
        transport.start(calls);
    }

    public Transport transport() {
        return transport;
    }

    public NodeCalls calls() {
        return calls;
    }

    public TestNode knowing(TestNode other) {
        transport.learn(other.transport.localNode());
        return this;
    }

    @Override
    public void close() {
        transport.close();
        pools.close();
    }
}
