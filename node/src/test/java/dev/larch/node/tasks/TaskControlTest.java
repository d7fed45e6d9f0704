package dev.larch.node.tasks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.concurrent.Cancellation;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TaskControlTest {
    private static final TaskControl.Orders PAUSED = new TaskControl.Orders(true, TaskControl.UNLIMITED);

    private final ScriptedTime time = new ScriptedTime();
    private final Cancellation cancellation = new Cancellation();
    private final TaskControl control = new TaskControl(rate(100), time);

    private static TaskControl.Orders rate(double documentsPerSecond) {
        return new TaskControl.Orders(false, documentsPerSecond);
    }

    private Duration awaitTurn(double documents) {
        return Duration.ofNanos(control.awaitTurn(documents, 0, cancellation));
    }

    @Test
    void theTimeThatAStepTookCountsTowardsItsShare() {
        time.sleep(Duration.ofSeconds(4));
        assertThat(awaitTurn(1000)).hasSeconds(6);
        assertThat(time.elapsed()).hasSeconds(10);
    }

    @Test
    void aStepThatWasSlowEnoughDoesNotWait() {
        time.sleep(Duration.ofSeconds(11));
        assertThat(awaitTurn(1000)).isZero();
        assertThat(time.elapsed()).hasSeconds(11);
    }

    @ParameterizedTest
    @CsvSource({"-1, 2", "1000, 2", "200, 5", "50, 20"})
    void aNewRateCountsAtOnce(double newRate, long seconds) {
        var _ = time.after(Duration.ofSeconds(2), () -> control.set(rate(newRate)));
        assertThat(awaitTurn(1000)).hasSeconds(seconds);
    }

    @Test
    void cancellationEndsAThrottle() {
        var _ = time.after(Duration.ofSeconds(3), () -> cancellation.cancel("enough"));
        assertThat(awaitTurn(1000)).hasSeconds(3);
    }

    @Test
    void aPauseOutlastsTheThrottleAndIsNotCountedAsOne() {
        var _ = time.after(Duration.ofSeconds(2), () -> control.set(PAUSED));
        CompletableFuture<Duration> turn = whenWaiting(() -> awaitTurn(1000));
        time.sleep(Duration.ofMinutes(1));
        assertThat(turn).isNotDone();
        control.set(rate(100));
        assertThat(turn.join()).hasSeconds(2);
    }

    @Test
    void aSleepWaitsForTheEndOfAPauseAndTellsOfCancellation() {
        control.set(PAUSED);
        CompletableFuture<Boolean> slept = whenWaiting(() -> control.sleep(Duration.ofSeconds(5), cancellation));
        assertThat(time.elapsed()).hasSeconds(5);
        cancellation.cancel("enough");
        assertThat(slept.join()).isFalse();
    }

    @Test
    void aChangeLeavesWhatItDoesNotName() {
        TaskControl.Orders paused = new TaskControl.Change(true, null).applyTo(rate(5));
        assertThat(paused).isEqualTo(new TaskControl.Orders(true, 5));
        assertThat(new TaskControl.Change(null, 7.0).applyTo(paused)).isEqualTo(new TaskControl.Orders(true, 7));
    }

    /** Starts the work, and returns once it waits without a timeout. */
    private static <T> CompletableFuture<T> whenWaiting(Supplier<T> work) {
        CompletableFuture<T> result = new CompletableFuture<>();
        Thread thread = Thread.ofPlatform().daemon().start(() -> result.complete(work.get()));
        while (thread.getState() != Thread.State.WAITING) {
            assertThat(thread.isAlive()).as("the work waits").isTrue();
            Thread.yield();
        }
        return result;
    }
}
