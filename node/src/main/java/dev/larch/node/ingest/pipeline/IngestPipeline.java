package dev.larch.node.ingest.pipeline;

import dev.larch.common.json.JsonObject;
import java.util.List;

/** A pipeline that is ready to run, with the definition that it was built from. */
public record IngestPipeline(
        String id,
        JsonObject definition,
        List<PipelineStep> steps,
        List<PipelineStep> onFailure,
        IngestCounters counters) {}
