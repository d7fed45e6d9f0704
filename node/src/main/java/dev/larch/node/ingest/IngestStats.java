package dev.larch.node.ingest;

import dev.larch.node.ingest.pipeline.IngestCounters;
import dev.larch.node.ingest.pipeline.IngestPipeline;
import dev.larch.node.ingest.pipeline.PipelineStep;
import java.util.List;

/** What {@code _nodes/stats} shows under {@code ingest}. */
public record IngestStats(IngestCounters.Counts total, List<OfPipeline> pipelines) {
    /** The counts of one pipeline. */
    public record OfPipeline(String id, IngestCounters.Counts counts, List<OfStep> steps) {
        static OfPipeline of(IngestPipeline pipeline) {
            return new OfPipeline(
                    pipeline.id(),
                    pipeline.counters().counts(),
                    pipeline.steps().stream().map(OfStep::of).toList());
        }
    }

    /** The counts of one processor. */
    public record OfStep(String name, String type, IngestCounters.Counts counts) {
        static OfStep of(PipelineStep step) {
            return new OfStep(
                    step.tag() == null ? step.type() : step.type() + ":" + step.tag(),
                    step.type(),
                    step.counters().counts());
        }
    }
}
