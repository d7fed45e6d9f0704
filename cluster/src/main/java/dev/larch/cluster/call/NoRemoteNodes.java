package dev.larch.cluster.call;

import java.util.concurrent.CompletableFuture;

/** The other nodes of a node that is alone. */
public final class NoRemoteNodes implements RemoteNodes {
    @Override
    public <R> CompletableFuture<R> send(String nodeId, Call<R> call) {
        return CompletableFuture.failedFuture(RemoteNodes.unreachable(nodeId, "it is not in the cluster"));
    }
}
