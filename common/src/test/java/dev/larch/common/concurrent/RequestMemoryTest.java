package dev.larch.common.concurrent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.settings.Settings;
import org.junit.jupiter.api.Test;

class RequestMemoryTest {
    private static final long MEGABYTE = 1 << 20;

    private final MemoryBreaker breaker = new MemoryBreaker("request", () -> 10 * MEGABYTE);

    private boolean build(long bytes) {
        return RequestMemory.step(breaker, "step", () -> {
            RequestMemory.current().add(bytes, "result");
            return true;
        });
    }

    @Test
    void aRequestKeepsWhatItsStepsBuildOnOtherThreads() {
        try (ThreadPools pools = new ThreadPools(Settings.EMPTY);
                RequestMemory memory = new RequestMemory(breaker)) {
            memory.call(() -> pools.call(Pool.SEARCH, () -> build(MEGABYTE)));
            assertThat(breaker.used()).isEqualTo(MEGABYTE);
        }
        assertThat(breaker.used()).isZero();
    }

    @Test
    void aJobMayTakeAnyNumberOfSteps() {
        for (int step = 0; step < 20; step++) {
            build(MEGABYTE);
        }
        assertThat(breaker.used()).isZero();
    }

    @Test
    void manySmallStepsAddUp() {
        try (RequestMemory memory = new RequestMemory(breaker)) {
            assertThatThrownBy(() -> {
                        for (int step = 0; step < 20_000; step++) {
                            memory.call(() -> build(1024));
                        }
                    })
                    .hasMessageContaining("Data too large");
        }
        assertThat(breaker.used()).isZero();
    }

    @Test
    void aFailedStepGivesItsBytesBackAtOnce() {
        try (RequestMemory memory = new RequestMemory(breaker)) {
            assertThatThrownBy(() -> memory.call(() ->
                            RequestMemory.step(breaker, "step", () -> build(6 * MEGABYTE) && build(6 * MEGABYTE))))
                    .hasMessageContaining("Data too large");
            assertThat(breaker.used()).isZero();
        }
    }
}
