package dev.larch.cluster.consensus;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.call.RemoteNodes;
import dev.larch.cluster.consensus.model.Links;
import dev.larch.common.concurrent.ThreadPools;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** Nodes in this JVM, of which a test can cut some off from all others. */
public final class CuttableLinks implements Links {
    private final Set<String> cutOff = ConcurrentHashMap.newKeySet();
    private final Map<String, NodeCalls> nodes = new ConcurrentHashMap<>();

    public void cutOff(String nodeId) {
        cutOff.add(nodeId);
    }

    public void mend(String nodeId) {
        cutOff.remove(nodeId);
    }

    @Override
    public boolean reaches(String fromId, String toId) {
        return fromId.equals(toId) || (!cutOff.contains(fromId) && !cutOff.contains(toId));
    }

    @Override
    public Duration delay(String fromId, String toId) {
        return Duration.ofMillis(1);
    }

    /** Adds a node whose calls go over these links. */
    public NodeCalls addNode(String ownId, ThreadPools pools) {
        NodeCalls calls = new NodeCalls(ownId, pools, new RemoteNodes() {
            @Override
            public <R> CompletableFuture<R> send(String nodeId, Call<R> call) {
                NodeCalls other = nodes.get(nodeId);
                return other != null && reaches(ownId, nodeId)
                        ? other.send(nodeId, call)
                        : CompletableFuture.failedFuture(RemoteNodes.unreachable(nodeId, "it is cut off"));
            }
        });
        nodes.put(ownId, calls);
        return calls;
    }
}
