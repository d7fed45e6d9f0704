package dev.larch.cluster.call;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.error.WriteFailure;
import java.util.concurrent.CompletableFuture;

/** The way to other nodes. */
public interface RemoteNodes {
    /**
     * Sends a call in the current request scope. The result fails with {@code node_not_connected_exception} if the node
     * cannot be reached or is lost; unless it is {@link WriteFailure.NotSent}, the call may have run all the same.
     */
    <R> CompletableFuture<R> send(String nodeId, Call<R> call);

    /** The failure of a call that never left this node. */
    static LarchException unreachable(String node, String why) {
        return ErrorCode.NODE_NOT_CONNECTED
                .error("node [" + node + "] is not connected: " + why)
                .withWriteFailure(new WriteFailure.NotSent());
    }
}
