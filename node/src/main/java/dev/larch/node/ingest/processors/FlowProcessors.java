package dev.larch.node.ingest.processors;

import dev.larch.common.error.ErrorCode;
import dev.larch.node.ingest.document.IngestDocument;
import dev.larch.node.ingest.pipeline.IngestProcessor;
import dev.larch.node.ingest.pipeline.PipelineRun;
import dev.larch.node.ingest.pipeline.PipelineStep;
import dev.larch.node.ingest.pipeline.ProcessorOptions;
import dev.larch.script.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The processors that run something else, or stop the pipeline. */
final class FlowProcessors {
    private static final String ELEMENT = "_value";

    private FlowProcessors() {}

    static IngestProcessor fail(ProcessorOptions options) {
        Function<IngestDocument, String> message = options.template(options.text("message"));
        return (document, _) -> {
            throw ErrorCode.FAIL_PROCESSOR.error(message.apply(document));
        };
    }

    static IngestProcessor pipeline(ProcessorOptions options) {
        Function<IngestDocument, String> name = options.template(options.text("name"));
        return (document, run) -> run.call(name.apply(document));
    }

    static IngestProcessor script(ProcessorOptions options) {
        Supplier<Script> script = options.script();
        return (document, _) -> script.get().run(Map.of("ctx", document.fields()));
    }

    static IngestProcessor forEach(ProcessorOptions options) {
        String field = options.text("field");
        boolean ignoreMissing = options.ignoreMissing();
        PipelineStep step = options.step("processor");
        return (document, run) -> {
            List<?> elements = document.read(field, List.class, ignoreMissing);
            if (elements != null) {
                document.set(field, processEach(elements, step, document, run));
            }
        };
    }

    private static List<@Nullable Object> processEach(
            List<?> elements, PipelineStep step, IngestDocument document, PipelineRun run) {
        Map<String, @Nullable Object> ingest = document.ingest();
        boolean nested = ingest.containsKey(ELEMENT);
        Object outer = ingest.get(ELEMENT);
        List<@Nullable Object> results = new ArrayList<>(elements);
        try {
            for (int index = 0; index < results.size() && !document.isDropped(); index++) {
                ingest.put(ELEMENT, results.get(index));
                run.runWithin(step);
                results.set(index, ingest.get(ELEMENT));
            }
            return results;
        } finally {
            if (nested) {
                ingest.put(ELEMENT, outer);
            } else {
                ingest.remove(ELEMENT);
            }
        }
    }
}
