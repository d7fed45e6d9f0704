package dev.larch.node.search;

import dev.larch.common.concurrent.Pool;
import dev.larch.node.core.NodeCore;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Does a piece of work for each of many shards or searches, a bounded number at a time. */
final class FanOut {
    private final NodeCore core;

    FanOut(NodeCore core) {
        this.core = core;
    }

    /**
     * The results, in order. On a single node the pieces run right on the search pool, where their calls end up anyway;
     * in a cluster they mostly wait, on virtual threads.
     */
    <T, R> List<R> map(List<T> pieces, int atOnce, Function<T, R> work) {
        if (pieces.size() == 1) {
            return List.of(work.apply(pieces.getFirst()));
        }
        AtomicReferenceArray<R> results = new AtomicReferenceArray<>(pieces.size());
        AtomicInteger next = new AtomicInteger();
        Supplier<Boolean> worker = () -> {
            for (int index = next.getAndIncrement(); index < pieces.size(); index = next.getAndIncrement()) {
                results.set(index, work.apply(pieces.get(index)));
            }
            return true;
        };
        boolean local = core.cluster().isSingleNode();
        int workers = Math.min(
                pieces.size(), local ? Math.min(atOnce, Runtime.getRuntime().availableProcessors()) : atOnce);
        core.pools().callAll(local ? Pool.SEARCH : Pool.VIRTUAL, Collections.nCopies(workers, worker));
        return IntStream.range(0, pieces.size()).mapToObj(results::get).toList();
    }
}
