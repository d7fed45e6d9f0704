package dev.larch.server.architecture;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/**
 * What a request means, such as its dialect's defaults for a new index, travels in the request and in the stored job. A
 * value that is bound to a thread is lost on the way to a pool, to another node, or over a restart.
 */
class ThreadBoundValuesTest {
    @Test
    void onlyWhatDescribesTheRunningWorkIsBoundToAThread() {
        assertThat(MainClasses.ALL.stream()
                        .flatMap(type -> type.getFields().stream())
                        .filter(field -> field.getRawType().isEquivalentTo(ScopedValue.class)
                                || field.getRawType().isAssignableTo(ThreadLocal.class))
                        .map(field -> field.getOwner().getSimpleName()))
                .containsExactlyInAnyOrder(
                        // The pools carry these two along.
                        "RequestScope",
                        "RequestMemory",
                        // Which pool a thread is of.
                        "PlatformPool",
                        // What is left for the one document that a thread is parsing.
                        "WorkBudget");
    }
}
