package dev.larch.cluster.shards;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** A call changes a shard at most once, however its attempts overtake each other. */
class LoggedCallsTest {
    private static final CallTicket FIRST = new CallTicket(7, 1, null);
    private static final CallTicket RETRY = new CallTicket(7, 2, Duration.ofSeconds(3));

    private final AtomicLong nanos = new AtomicLong();
    private final LoggedCalls calls = new LoggedCalls(nanos::get);

    private void pass(long seconds) {
        nanos.addAndGet(TimeUnit.SECONDS.toNanos(seconds));
    }

    @Test
    void aRetryRunsIfNothingWasLoggedAndShutsTheEarlierAttemptOut() {
        pass(10);
        assertThat(calls.admit(FIRST)).isTrue();

        assertThat(calls.admit(RETRY)).isTrue();
        assertThat(calls.claim(FIRST)).isFalse();
        assertThat(calls.claim(RETRY)).isTrue();
    }

    @Test
    void noAttemptRunsOnceAnyHasLogged() {
        pass(10);
        calls.logged(7);

        assertThat(calls.admit(RETRY)).isFalse();
        assertThat(calls.admit(FIRST)).isFalse();
    }

    @Test
    void aClaimThatLoggedNothingIsTakenBack() {
        pass(10);
        calls.claim(FIRST);
        calls.withdraw(FIRST);

        assertThat(calls.admit(RETRY)).isTrue();
    }

    @Test
    void aCopyDoesNotVouchForATimeThatItDidNotSeeOrHasForgotten() {
        pass(2);
        assertThat(calls.admit(RETRY)).isFalse();

        calls.logged(7);
        for (int other = 8; other < 11; other++) {
            pass(100);
            calls.logged(other);
        }
        assertThat(calls.admit(new CallTicket(7, 2, Duration.ofSeconds(300)))).isFalse();
    }
}
