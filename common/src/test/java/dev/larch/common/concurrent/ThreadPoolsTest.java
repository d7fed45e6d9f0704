package dev.larch.common.concurrent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ThreadPoolsTest {
    private final ThreadPools pools =
            new ThreadPools(Settings.of(Map.of("thread_pool.search.size", 1, "thread_pool.search.queue_size", 1)));

    @AfterEach
    void close() {
        pools.close();
    }

    @Test
    void aThreadOfThePoolCanFanOutOnIt() {
        List<Supplier<Integer>> pieces = List.of(() -> 1, () -> 2, () -> 3, () -> 4);
        assertThat(pools.call(Pool.SEARCH, () -> pools.callAll(Pool.SEARCH, pieces)))
                .containsExactly(1, 2, 3, 4);
    }

    @Test
    void aFullQueueAnswers429() {
        CompletableFuture<Boolean> release = new CompletableFuture<>();
        pools.submit(Pool.SEARCH, release::join);
        pools.submit(Pool.SEARCH, release::join);
        LarchException refusal =
                catchThrowableOfType(LarchException.class, () -> pools.submit(Pool.SEARCH, () -> true));
        release.complete(true);
        assertThat(refusal.status()).isEqualTo(429);
    }

    @Test
    void workKeepsItsRequest() {
        RequestScope scope = new RequestScope(new Caller(null, "mine", null));
        String seen = scope.call(() -> pools.call(Pool.WRITE, () -> {
            RequestScope.warn("careful");
            return RequestScope.current().caller().opaqueId();
        }));
        assertThat(seen).isEqualTo("mine");
        assertThat(scope.warnings()).containsExactly("careful");
    }
}
