package dev.larch.cluster.shards;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.call.RemoteNodes;
import dev.larch.cluster.reads.AdaptiveReads;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One read on its way through the copies that could answer it, best first. A copy whose node is silent is passed over
 * while there is another, and gets its turn again when all the others have failed. For one thread.
 */
public final class CopyAttempts<R> {
    private final NodeCalls calls;
    private final @Nullable AdaptiveReads adaptive;
    private final Supplier<Call<R>> request;
    private final Consumer<R> unused;
    private final List<String> nodes;
    private final int firstRound;
    private int position;

    CopyAttempts(
            NodeCalls calls,
            @Nullable AdaptiveReads adaptive,
            List<String> nodes,
            Supplier<Call<R>> request,
            Consumer<R> unused) {
        this.calls = calls;
        this.adaptive = adaptive;
        this.request = request;
        this.unused = unused;
        this.nodes = new ArrayList<>(nodes);
        this.firstRound = nodes.size();
    }

    public boolean hasNext() {
        return position < nodes.size();
    }

    public String nextNode() {
        return nodes.get(position);
    }

    /** Asks the next copy. One that is passed over fails as if it were out of reach. */
    public R askNext() {
        String nodeId = nodes.get(position++);
        if (adaptive == null) {
            return calls.on(nodeId, request.get());
        }
        if (position > firstRound || !hasNext()) {
            return adaptive.ask(nodeId, request.get());
        }
        R answer = adaptive.askUnlessSilent(nodeId, request.get(), unused).orElse(null);
        if (answer == null) {
            nodes.add(nodeId);
            throw RemoteNodes.unreachable(nodeId, "it is silent");
        }
        return answer;
    }
}
