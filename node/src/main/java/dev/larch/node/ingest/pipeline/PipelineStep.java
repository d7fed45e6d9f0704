package dev.larch.node.ingest.pipeline;

import dev.larch.node.ingest.document.IngestDocument;
import dev.larch.node.ingest.document.ReadOnlyView;
import dev.larch.script.Script;
import dev.larch.script.ScriptRun;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A processor with the options that every processor takes. */
public record PipelineStep(
        String type,
        @Nullable String tag,
        @Nullable String description,
        @Nullable StepCondition condition,
        boolean ignoreFailure,
        List<PipelineStep> onFailure,
        IngestProcessor processor,
        IngestCounters counters) {

    /** The {@code if} of a step. */
    public record StepCondition(String text, Supplier<Script> script) {
        boolean holdsFor(IngestDocument document) {
            ScriptRun run = script.get().newRun();
            run.set("ctx", ReadOnlyView.of(document.fields()));
            return run.runAsBoolean();
        }
    }
}
