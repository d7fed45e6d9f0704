package dev.larch.node.ingest.pipeline;

import dev.larch.node.ingest.document.IngestDocument;

/** Changes a document, or throws. Thread-safe. */
@FunctionalInterface
public interface IngestProcessor {
    void process(IngestDocument document, PipelineRun run);

    /** Makes a processor from its options. */
    @FunctionalInterface
    interface Factory {
        IngestProcessor create(ProcessorOptions options);
    }
}
