package dev.larch.node.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class SwallowedAssertionsTest {
    @Test
    void anAssertionInADroppedFutureIsLaidToItsSeed() {
        try (SwallowedAssertions assertions = new SwallowedAssertions()) {
            assertions.begin(1);
            assertions.begin(2);
            CompletableFuture.runAsync(
                    () -> {
                        assert false : "nobody looks";
                    },
                    Runnable::run);
            assertions.begin(3);

            assertThat(assertions.bySeed())
                    .containsOnlyKeys(2L)
                    .allSatisfy((_, failure) -> assertThat(failure).hasMessage("nobody looks"));
        }
    }
}
