package dev.larch.node.ingest.pipeline;

import dev.larch.common.error.LarchException;
import org.jspecify.annotations.Nullable;

/** Hears what became of each step, for a verbose simulation. */
@FunctionalInterface
public interface StepObserver {
    StepObserver NONE = (_, _, _) -> {};

    /** How a step ended. A step that calls a pipeline is {@code ENTERED}, and that pipeline's steps follow. */
    enum Outcome {
        SUCCESS,
        ENTERED,
        SKIPPED,
        DROPPED,
        ERROR,
        ERROR_IGNORED
    }

    void observe(PipelineStep step, Outcome outcome, @Nullable LarchException failure);
}
