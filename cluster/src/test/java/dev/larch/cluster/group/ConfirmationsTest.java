package dev.larch.cluster.group;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.concurrent.Scheduler;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ConfirmationsTest {
    @Test
    void onlyFollowersThatHaveTheEntryCount() {
        Map<String, Long> synced = Map.of("level", 10L, "ahead", 12L, "stuck", 9L, "silent", -1L);
        assertThat(Confirmations.count(Scheduler.system(), synced::get, synced.keySet(), 9, 10))
                .isEqualTo(2);
    }

    @Test
    void aFollowerThatIsBehindIsNotWaitedFor() {
        AtomicLong synced = new AtomicLong(8);
        assertThat(Confirmations.count(Scheduler.system(), _ -> synced.getAndIncrement(), List.of("behind"), 9, 10))
                .isZero();
        assertThat(synced).hasValue(9);
    }
}
