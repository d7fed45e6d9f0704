package dev.larch.common.concurrent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ThrottleTest {
    private static final Runnable WANTED = () -> {};

    private Duration now = Duration.ZERO;
    private final Throttle throttle = new Throttle(sleeplessScheduler());

    @Test
    void bytesTakeTheirTimeAtTheRate() {
        long waited = throttle.pause(2500, 1000, WANTED);

        assertThat(now).isEqualTo(Duration.ofMillis(2500));
        assertThat(waited).isEqualTo(now.toNanos());
    }

    @Test
    void noRateIsNoLimit() {
        assertThat(throttle.pause(Long.MAX_VALUE, 0, WANTED)).isZero();
        assertThat(throttle.pause(Long.MAX_VALUE, -1, WANTED)).isZero();
        assertThat(now).isZero();
    }

    @Test
    void anIdleHourEarnsOnlyAMoment() {
        now = Duration.ofHours(1);

        assertThat(Duration.ofNanos(throttle.pause(1000, 1000, WANTED))).isEqualTo(Duration.ofMillis(990));
    }

    @Test
    void aCopyThatStopsDoesSoAtOnceAndLeavesNoDebt() {
        Runnable wantedForASecond = () -> {
            if (now.toSeconds() >= 1) {
                throw new IllegalStateException("no longer wanted");
            }
        };
        assertThatThrownBy(() -> throttle.pause(1_000_000, 10, wantedForASecond))
                .hasMessage("no longer wanted");
        assertThat(now).isEqualTo(Duration.ofSeconds(1));

        assertThat(Duration.ofNanos(throttle.pause(1, 10, WANTED))).isEqualTo(Duration.ofMillis(100));
    }

    /** Its time passes only while it sleeps. */
    private Scheduler sleeplessScheduler() {
        return (Scheduler) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Scheduler.class}, (_, method, arguments) -> {
                    if (method.getName().equals("sleep")) {
                        now = now.plus((Duration) arguments[0]);
                    }
                    return now.toNanos();
                });
    }
}
