package dev.larch.node.jobs.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.concurrent.Caller;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.node.tasks.ScriptedTime;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class BackoffTest {
    private final ScriptedTime time = new ScriptedTime();
    private final Backoff backoff = new Backoff(time);
    private final RequestScope scope = new RequestScope(Caller.SYSTEM);

    private static Supplier<String> failing(int times, int status) {
        AtomicInteger tries = new AtomicInteger();
        return () -> {
            if (tries.incrementAndGet() <= times) {
                throw ErrorCode.STATUS.error("not now").withStatus(status);
            }
            return "done";
        };
    }

    @Test
    void eachWaitIsTwiceTheLast() {
        assertThat(scope.call(() -> backoff.call(failing(3, 429)))).isEqualTo("done");
        assertThat(time.elapsed()).hasMillis(100 + 200 + 400);
        assertThat(backoff.retries()).isEqualTo(3);
    }

    @Test
    void itGivesUpAfterTenRetries() {
        assertThatThrownBy(() -> scope.call(() -> backoff.call(failing(11, 429))))
                .hasMessageContaining("not now");
        assertThat(backoff.retries()).isEqualTo(10);
    }

    @Test
    void onlyAReadIsRepeatedAfterAny503() {
        assertThatThrownBy(() -> scope.call(() -> backoff.call(failing(1, 503))))
                .hasMessageContaining("not now");
        assertThat(scope.call(() -> backoff.read(failing(1, 503)))).isEqualTo("done");
    }

    @Test
    void cancellationEndsTheWait() {
        var _ = time.after(Duration.ofMillis(150), () -> scope.cancellation().cancel("enough"));
        assertThatThrownBy(() -> scope.call(() -> backoff.call(failing(5, 429))))
                .hasMessageContaining("not now");
        assertThat(time.elapsed()).hasMillis(150);
    }
}
