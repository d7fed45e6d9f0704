package dev.larch.node.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class FanOutTest {
    private static final List<Integer> PIECES = IntStream.range(0, 40).boxed().toList();

    private final ThreadPools pools = new ThreadPools(Settings.EMPTY);
    private final FanOut fanOut = new FanOut(pools, false);
    private final List<Integer> taken = new ArrayList<>();

    @AfterEach
    void closePools() {
        pools.close();
    }

    @Test
    void resultsAreTakenInOrderThoughTheyEndInReverse() {
        List<CompletableFuture<Boolean>> ended =
                PIECES.stream().map(_ -> new CompletableFuture<Boolean>()).toList();
        List<Integer> results = fanOut.map(PIECES, PIECES.size(), piece -> {
            if (piece + 1 < PIECES.size()) {
                ended.get(piece + 1).join();
            }
            ended.get(piece).complete(true);
            return piece;
        });
        assertThat(results).isEqualTo(PIECES);
    }

    @Test
    void onlySoManyResultsWaitForASlowPiece() {
        int ahead = 6;
        CountDownLatch othersEnded = new CountDownLatch(ahead - 1);
        AtomicInteger untaken = new AtomicInteger();
        AtomicInteger most = new AtomicInteger();
        Function<Integer, Integer> work = piece -> {
            most.accumulateAndGet(untaken.incrementAndGet(), Math::max);
            if (piece == 0) {
                await(othersEnded);
            }
            othersEnded.countDown();
            return piece;
        };
        fanOut.forEach(PIECES, 4, ahead, work, result -> {
            untaken.decrementAndGet();
            taken.add(result);
        });
        assertThat(taken).isEqualTo(PIECES);
        assertThat(most).hasValue(ahead);
    }

    @Test
    void whenTheTakerFailsWhatHasBegunIsStillTakenAndNoMoreBegins() {
        Set<Integer> begun = ConcurrentHashMap.newKeySet();
        CountDownLatch allBegun = new CountDownLatch(4);
        Function<Integer, Integer> work = piece -> {
            begun.add(piece);
            allBegun.countDown();
            await(allBegun);
            return piece;
        };
        assertThatThrownBy(() -> fanOut.forEach(PIECES, 4, 4, work, result -> {
                    taken.add(result);
                    throw new IllegalStateException("at " + result);
                }))
                .hasMessage("at 0");
        assertThat(taken).containsExactly(0, 1, 2, 3).hasSameElementsAs(begun);
    }

    @Test
    void theFailureOfTheEarliestPieceIsThrown() {
        CountDownLatch laterFailed = new CountDownLatch(1);
        Function<Integer, Integer> work = piece -> {
            if (piece == 0) {
                await(laterFailed);
            } else {
                laterFailed.countDown();
            }
            throw new IllegalStateException("at " + piece);
        };
        assertThatThrownBy(() -> fanOut.map(PIECES, 2, work)).hasMessage("at 0");
    }

    @Test
    void anErrorLeavesNoWorkerWaiting() {
        Function<Integer, Integer> work = piece -> {
            if (piece == 0) {
                throw new StackOverflowError("planted");
            }
            return piece;
        };
        assertThatThrownBy(() -> fanOut.forEach(PIECES, 4, 4, work, taken::add)).hasStackTraceContaining("planted");
        assertThat(taken).isEmpty();
    }

    @Test
    void fanOutsInsideFanOutsCannotFillTheSearchPool() {
        FanOut local = new FanOut(pools, true);
        List<List<Integer>> results = local.map(PIECES, 8, _ -> {
            List<Integer> inner = new ArrayList<>();
            local.forEach(PIECES, 8, 2, Function.identity(), inner::add);
            return inner;
        });
        assertThat(results).hasSameSizeAs(PIECES).containsOnly(PIECES);
    }

    private static void await(CountDownLatch latch) {
        try {
            latch.await();
        } catch (InterruptedException interrupted) {
            throw new IllegalStateException(interrupted);
        }
    }
}
