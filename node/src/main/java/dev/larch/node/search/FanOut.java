package dev.larch.node.search;

import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.ThreadPools;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Does a piece of work for each of many shards or searches, a bounded number at a time. On a single node the pieces run
 * right on the search pool, where their calls end up anyway; in a cluster they mostly wait, on virtual threads.
 */
public final class FanOut {
    private final ThreadPools pools;
    private final boolean singleNode;

    public FanOut(ThreadPools pools, boolean singleNode) {
        this.pools = pools;
        this.singleNode = singleNode;
    }

    /** The results, in order. */
    <T, R> List<R> map(List<T> pieces, int atOnce, Function<T, R> work) {
        List<R> results = new ArrayList<>(pieces.size());
        forEach(pieces, atOnce, pieces.size(), work, results::add);
        return results;
    }

    /**
     * Hands the results to the taker in the order of the pieces, one at a time, each as soon as its turn has come. After a
     * failure no piece is begun, but the taker still gets the results of those that were; then the failure is thrown.
     *
     * @param ahead how many pieces may have begun and not yet been taken, which bounds the results that wait for a slow one
     */
    <T, R> void forEach(List<T> pieces, int atOnce, int ahead, Function<T, R> work, Consumer<R> taker) {
        if (pieces.size() == 1) {
            taker.accept(work.apply(pieces.getFirst()));
            return;
        }
        OrderedWork<T, R> ordered = new OrderedWork<>(pieces, ahead, work, taker);
        Supplier<Boolean> worker = () -> {
            ordered.work();
            return true;
        };
        int workers = Math.min(
                pieces.size(),
                singleNode ? Math.min(atOnce, Runtime.getRuntime().availableProcessors()) : atOnce);
        pools.callAll(singleNode ? Pool.SEARCH : Pool.VIRTUAL, Collections.nCopies(workers, worker));
        ordered.throwIfFailed();
    }
}
