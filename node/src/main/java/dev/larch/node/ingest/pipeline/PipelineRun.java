package dev.larch.node.ingest.pipeline;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.node.ingest.document.IngestDocument;
import dev.larch.node.ingest.pipeline.StepObserver.Outcome;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes one document through a pipeline: conditions, failure handlers and the pipelines that it calls. */
public final class PipelineRun {
    /** The processor that calls another pipeline. */
    public static final String CALL_TYPE = "pipeline";

    private static final int MAX_NESTED_PIPELINES = 100;
    private static final int STEPS_BETWEEN_CHECKS = 256;
    private static final int MAX_STEPS = 10_000_000;
    private static final List<String> FAILURE_KEYS = List.of(
            "on_failure_message", "on_failure_processor_type", "on_failure_processor_tag", "on_failure_pipeline");

    private final IngestDocument document;
    private final Function<String, @Nullable IngestPipeline> pipelines;
    private final Deque<String> entered = new ArrayDeque<>();
    private StepObserver observer;
    private int stepsTaken;

    /** The innermost step that the failure on its way up came from. */
    private @Nullable Origin origin;

    private @Nullable FailedCall failedCall;

    /** Why one pipeline could not call another. */
    public enum CallFault {
        MISSING,
        CYCLE
    }

    public PipelineRun(
            IngestDocument document, Function<String, @Nullable IngestPipeline> pipelines, StepObserver observer) {
        this.document = document;
        this.pipelines = pipelines;
        this.observer = observer;
    }

    /** Elasticsearch's type for a fault in how pipelines are set up, with a status that shippers do not retry. */
    public static LarchException misconfigured(String reason) {
        return ErrorCode.ILLEGAL_STATE.error(reason).withStatus(400);
    }

    public void run(IngestPipeline pipeline) {
        if (entered.contains(pipeline.id())) {
            throw cannotCall(CallFault.CYCLE, "Cycle detected for pipeline: " + pipeline.id());
        }
        if (entered.size() == MAX_NESTED_PIPELINES) {
            throw LarchException.illegalArgument("pipelines are nested more than " + MAX_NESTED_PIPELINES + " deep");
        }
        entered.push(pipeline.id());
        document.ingest().put("pipeline", pipeline.id());
        try {
            pipeline.counters().measure(() -> handling(pipeline.onFailure(), () -> runAll(pipeline.steps())));
        } finally {
            entered.pop();
            if (entered.isEmpty()) {
                document.ingest().remove("pipeline");
            } else {
                document.ingest().put("pipeline", entered.peek());
            }
        }
    }

    /** Runs the stored pipeline of that name. */
    public void call(String name) {
        IngestPipeline pipeline = pipelines.apply(name);
        if (pipeline == null) {
            throw cannotCall(
                    CallFault.MISSING, "Pipeline processor configured for non-existent pipeline [" + name + "]");
        }
        run(pipeline);
    }

    private LarchException cannotCall(CallFault fault, String reason) {
        LarchException failure = misconfigured(reason);
        failedCall = new FailedCall(fault, failure);
        return failure;
    }

    /** Null unless the failure, which this run threw, is that of a call that could not be made. */
    public @Nullable CallFault faultOf(LarchException failure) {
        return failedCall != null && failedCall.failure().equals(failure) ? failedCall.fault() : null;
    }

    /** Runs a step as a part of another, which alone is reported. */
    public void runWithin(PipelineStep step) {
        StepObserver outer = observer;
        observer = StepObserver.NONE;
        try {
            run(step);
        } finally {
            observer = outer;
            origin = null;
        }
    }

    private void run(PipelineStep step) {
        if (++stepsTaken > MAX_STEPS) {
            // Not a LarchException, so that no failure handler can take it and carry on.
            throw new IllegalArgumentException("the document went through more than " + MAX_STEPS + " processors");
        }
        if (stepsTaken % STEPS_BETWEEN_CHECKS == 0) {
            RequestScope.current().cancellation().throwIfCancelled();
        }
        if (!step.ignoreFailure()) {
            handling(step.onFailure(), () -> attempt(step));
            return;
        }
        try {
            attempt(step);
        } catch (LarchException ignored) {
            if (ignored.is(ErrorCode.TASK_CANCELLED)) {
                throw ignored;
            }
            origin = null;
        }
    }

    private void runAll(List<PipelineStep> steps) {
        for (int index = 0; index < steps.size() && !document.isDropped(); index++) {
            run(steps.get(index));
        }
    }

    private void attempt(PipelineStep step) {
        try {
            if (step.condition() != null && !step.condition().holdsFor(document)) {
                observer.observe(step, Outcome.SKIPPED, null);
                return;
            }
            boolean calls = step.type().equals(CALL_TYPE);
            if (calls) {
                observer.observe(step, Outcome.ENTERED, null);
            }
            step.counters().measure(() -> step.processor().process(document, this));
            if (!calls) {
                observer.observe(step, document.isDropped() ? Outcome.DROPPED : Outcome.SUCCESS, null);
            }
        } catch (RuntimeException | StackOverflowError thrown) {
            if (stepsTaken > MAX_STEPS) {
                throw thrown;
            }
            LarchException failure = thrown instanceof StackOverflowError
                    ? LarchException.illegalArgument(
                            "the value is too long or too deep for the [" + step.type() + "] processor")
                    : LarchException.from(thrown);
            if (origin == null) {
                origin = new Origin(step, entered.element());
                observer.observe(step, step.ignoreFailure() ? Outcome.ERROR_IGNORED : Outcome.ERROR, failure);
            }
            throw failure;
        }
    }

    private void handling(List<PipelineStep> handlers, Runnable work) {
        try {
            work.run();
        } catch (LarchException failure) {
            Origin from = origin;
            if (handlers.isEmpty() || from == null || failure.is(ErrorCode.TASK_CANCELLED)) {
                throw failure;
            }
            origin = null;
            List<@Nullable String> values = Arrays.<@Nullable String>asList(
                    messageOf(failure), from.step().type(), from.step().tag(), from.pipeline());
            for (int index = 0; index < FAILURE_KEYS.size(); index++) {
                document.ingest().put(FAILURE_KEYS.get(index), values.get(index));
            }
            try {
                runAll(handlers);
            } finally {
                FAILURE_KEYS.forEach(document.ingest()::remove);
            }
        }
    }

    /** A script's own message, "runtime error", would tell the handler nothing. */
    private static String messageOf(LarchException failure) {
        return failure.details().get("caused_by") instanceof JsonObject cause
                        && cause.get("reason") instanceof JsonString reason
                ? reason.value()
                : failure.reason();
    }

    private record Origin(PipelineStep step, String pipeline) {}

    private record FailedCall(CallFault fault, LarchException failure) {}
}
