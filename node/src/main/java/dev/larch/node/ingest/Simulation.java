package dev.larch.node.ingest;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.node.ingest.document.IngestDocument;
import dev.larch.node.ingest.pipeline.IngestPipeline;
import dev.larch.node.ingest.pipeline.PipelineRun;
import dev.larch.node.ingest.pipeline.PipelineStep;
import dev.larch.node.ingest.pipeline.ProcessorOptions;
import dev.larch.node.ingest.pipeline.StepObserver;
import dev.larch.node.ingest.pipeline.StepObserver.Outcome;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs sample documents through a pipeline and reports the results; when verbose, after each processor. */
record Simulation(
        IngestPipeline pipeline, Function<String, @Nullable IngestPipeline> pipelines, boolean verbose, Clock clock) {
    private static final int MAX_REPORTED_STEPS = 10_000;

    JsonObject run(List<Json> samples) {
        if (samples.isEmpty()) {
            throw LarchException.illegalArgument("must specify at least one document in [docs]");
        }
        List<IngestDocument> documents = samples.stream().map(this::read).toList();
        return JsonObject.of(
                "docs",
                documents.stream().map(verbose ? this::trace : this::result).toList());
    }

    private IngestDocument read(Json sample) {
        if (!(sample instanceof JsonObject object)) {
            throw LarchException.illegalArgument("malformed [docs] section, should include an inner object");
        }
        if (!object.has("_source")) {
            throw ProcessorOptions.missing("_source");
        }
        Map<String, @Nullable Object> fields = object.object("_source").toJava();
        fields.putAll(Map.of("_index", "_index", "_type", "_doc", "_id", "_id"));
        for (String name : DocumentMetadata.NAMES) {
            Json value = object.has(name) ? object.get(name) : object.get(name.substring(1));
            if (value != null && !value.isNull()) {
                fields.put(
                        name,
                        name.equals("_version") || name.startsWith("_if") ? value.toJava() : value.asString(name));
            }
        }
        if (object.has("_type")) {
            RequestScope.warn("[types removal] specifying _type in pipeline simulation requests is deprecated");
        }
        return new IngestDocument(fields, clock.instant());
    }

    private Json result(IngestDocument document) {
        RequestScope.current().cancellation().throwIfCancelled();
        try {
            new PipelineRun(document, pipelines, StepObserver.NONE).run(pipeline);
            return document.isDropped() ? Json.NULL : JsonObject.of("doc", snapshot(document));
        } catch (LarchException failure) {
            return error(failure);
        }
    }

    private Json trace(IngestDocument document) {
        RequestScope.current().cancellation().throwIfCancelled();
        List<JsonObject> results = new ArrayList<>();
        List<PipelineStep> calls = new ArrayList<>();
        StepObserver observer = (step, outcome, failure) -> {
            if (results.size() < MAX_REPORTED_STEPS) {
                results.add(report(step, outcome, failure, document));
            }
            if (outcome == Outcome.ENTERED && calls.isEmpty()) {
                calls.add(step);
            }
        };
        PipelineRun run = new PipelineRun(document, pipelines, observer);
        try {
            run.run(pipeline);
        } catch (LarchException failure) {
            // A call that cannot be made is a fault of the pipelines, not of the document.
            if (run.faultOf(failure) == PipelineRun.CallFault.MISSING) {
                throw LarchException.illegalArgument(failure.reason());
            }
            if (run.faultOf(failure) == PipelineRun.CallFault.CYCLE) {
                return JsonObject.of(
                        "processor_results", List.of(report(calls.getFirst(), Outcome.ERROR, failure, document)));
            }
        }
        return JsonObject.of("processor_results", results);
    }

    private static JsonObject report(
            PipelineStep step, Outcome outcome, @Nullable LarchException failure, IngestDocument document) {
        JsonObject.Builder report = JsonObject.builder()
                .put("processor_type", step.type())
                .put("status", Scalars.nameOf(outcome == Outcome.ENTERED ? Outcome.SUCCESS : outcome))
                .putIfPresent("description", step.description())
                .putIfPresent("tag", step.tag());
        if (step.condition() != null) {
            report.put(
                    "if",
                    JsonObject.of("condition", step.condition().text()).with("result", outcome != Outcome.SKIPPED));
        }
        if (failure != null) {
            report.putAll(outcome == Outcome.ERROR ? error(failure) : JsonObject.of("ignored_error", error(failure)));
        }
        if (outcome == Outcome.SUCCESS || outcome == Outcome.ERROR_IGNORED) {
            report.put("doc", snapshot(document));
        }
        return report.build();
    }

    private static JsonObject error(LarchException failure) {
        return JsonObject.of("error", ErrorJson.describeWithRootCause(failure));
    }

    private static JsonObject snapshot(IngestDocument document) {
        JsonObject.Builder snapshot = JsonObject.builder();
        DocumentMetadata.of(document).forEach((name, value) -> snapshot.put(name, String.valueOf(value.toJava())));
        return snapshot.put("_source", DocumentMetadata.sourceOf(document))
                .put("_ingest", document.ingest())
                .build();
    }
}
