package dev.larch.cluster.transport;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.call.RemoteNodes;
import dev.larch.cluster.state.ClusterNode;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * How a node finds and reaches the others. A call goes to the address that is known for its node. It fails if that
 * node stays silent for the node timeout, so no caller waits for ever. Any thread may use it.
 */
public interface Network extends RemoteNodes, AutoCloseable {
    /** This run of this node, with the address at which the others reach it. */
    ClusterNode localNode();

    /** Begins to take calls from other nodes. */
    void start(NodeCalls calls);

    /** Finds out which node is at an address, and remembers it. */
    CompletableFuture<ClusterNode> identify(String address);

    /** Takes the address of a node that is known to be running. */
    void learn(ClusterNode node);

    /** Takes an address that may be out of date, unless there is a better one. */
    void hint(ClusterNode node);

    /** The listener is told, on a thread that may block, of a node whose connection ended and that accepts no new one. */
    void onNodeDown(Consumer<String> listener);

    TransportStats stats();

    /** Ends all connections. It may be called twice. */
    @Override
    void close();
}
