package dev.larch.node.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.node.simulation.time.Timeline;
import dev.larch.node.simulation.time.Trace;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class SwallowedAssertionsTest {
    @Test
    void anAssertionInADroppedFutureIsLaidToItsSeed() {
        try (SwallowedAssertions assertions = new SwallowedAssertions()) {
            for (long seed = 0; seed < 300; seed++) {
                boolean fails = seed % 3 == 0;
                assertions.begin(seed);
                new Timeline(new SplittableRandom(seed), Trace.Detail.NONE, System.out).run(test -> {
                    Runnable work = () -> {
                        assert !fails : "nobody looks";
                    };
                    CompletableFuture.runAsync(work, test.threadsOnDemand("worker", 1));
                    test.sleep(Duration.ofSeconds(1));
                });
            }

            assertThat(assertions.bySeed()).hasSize(100).allSatisfy((seed, failure) -> {
                assertThat(seed % 3).isZero();
                assertThat(failure).hasMessage("nobody looks");
            });
        }
    }
}
