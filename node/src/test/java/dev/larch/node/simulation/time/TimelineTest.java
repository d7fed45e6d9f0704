package dev.larch.node.simulation.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.concurrent.Futures;
import dev.larch.common.error.LarchException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class TimelineTest {
    private static final Duration SECOND = Duration.ofSeconds(1);

    private final Timeline timeline = timeline(1);

    private static Timeline timeline(long seed) {
        return new Timeline(new SplittableRandom(seed), Trace.Detail.NONE, System.out);
    }

    @Test
    void timeJumpsToTheNextTimer() {
        timeline.run(test -> test.sleep(Duration.ofDays(30)));

        assertThat(timeline.now()).isEqualTo(Duration.ofDays(30).toNanos());
    }

    @Test
    void aWaitEndsWithItsFutureOrItsTimeout() {
        timeline.run(test -> {
            CompletableFuture<String> late = test.completeOnTimeout(new CompletableFuture<>(), "late", SECOND);
            assertThatThrownBy(
                            () -> test.await(late, SECOND.dividedBy(2), () -> LarchException.illegalArgument("slow")))
                    .hasMessageContaining("slow");
            assertThat(test.await(late, Duration.ofHours(1), () -> null)).isEqualTo("late");
        });

        assertThat(timeline.now()).isEqualTo(SECOND.toNanos());
    }

    @Test
    void theSeedAloneDecidesWhoGetsAContendedMonitor() {
        List<List<Integer>> orders =
                LongStream.range(0, 50).mapToObj(TimelineTest::orderAtMonitor).toList();

        assertThat(LongStream.range(0, 50).mapToObj(TimelineTest::orderAtMonitor))
                .containsExactlyElementsOf(orders);
        assertThat(orders).allSatisfy(order -> assertThat(order).hasSize(8));
        assertThat(orders.stream().distinct()).hasSizeGreaterThan(40);
    }

    private static List<Integer> orderAtMonitor(long seed) {
        List<Integer> order = new ArrayList<>();
        timeline(seed).run(test -> {
            for (int number = 0; number < 8; number++) {
                int own = number;
                test.start("contender", () -> {
                    synchronized (order) {
                        test.sleep(SECOND);
                        order.add(own);
                    }
                });
            }
            test.sleep(SECOND.multipliedBy(9));
        });
        return order;
    }

    @Test
    void aPausedProcessGoesOnLaterAndAKilledOneNever() {
        AtomicInteger ticks = new AtomicInteger();
        timeline.run(test -> {
            SimulatedScheduler process = timeline.newProcess("node");
            process.start("ticker", () -> {
                while (true) {
                    process.sleep(SECOND);
                    ticks.incrementAndGet();
                }
            });
            test.sleep(Duration.ofMillis(2500));
            process.pause();
            test.sleep(Duration.ofMinutes(1));
            assertThat(ticks).hasValue(2);
            process.resume();
            test.sleep(Duration.ofMillis(1500));
            process.kill();
            test.sleep(Duration.ofMinutes(1));
        });

        assertThat(ticks).hasValue(4);
    }

    @Test
    void aWaitOnTheRealClockFailsWithItsStack() {
        assertThatThrownBy(() -> timeline.run(_ -> Futures.sleep(Duration.ofHours(1))))
                .hasMessageContaining("real clock")
                .hasStackTraceContaining("Futures.sleep");
    }

    @Test
    void aThreadThatTheSchedulerDidNotMakeFails() {
        assertThatThrownBy(() -> timeline.run(_ -> Thread.startVirtualThread(() -> {})))
                .hasMessageContaining("without its scheduler");
    }

    @Test
    void aFailureOnAnyThreadEndsTheRun() {
        assertThatThrownBy(() -> timeline.run(test -> {
                    test.after(SECOND, () -> assertThat(1).isEqualTo(2));
                    test.sleep(Duration.ofHours(1));
                }))
                .hasMessageContaining("a timer of test failed");
    }

    @Test
    void aDeadlockFails() {
        assertThatThrownBy(() -> timeline.run(_ -> new CompletableFuture<>().join()))
                .hasMessageContaining("every thread waits");
    }
}
