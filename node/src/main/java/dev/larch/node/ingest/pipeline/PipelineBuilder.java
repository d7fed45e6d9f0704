package dev.larch.node.ingest.pipeline;

import dev.larch.common.concurrent.Ticker;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.node.scripts.Scripts;
import dev.larch.script.Script;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Checks the definition of a pipeline and builds it. */
public final class PipelineBuilder {
    private final Function<String, IngestProcessor.@Nullable Factory> factories;
    private final Scripts scripts;
    private final Ticker ticker;
    private final boolean checksStoredScripts;

    /** Stored scripts are checked when a pipeline is put; one that goes missing later only fails its own step. */
    public PipelineBuilder(
            Function<String, IngestProcessor.@Nullable Factory> factories,
            Scripts scripts,
            Ticker ticker,
            boolean checksStoredScripts) {
        this.factories = factories;
        this.scripts = scripts;
        this.ticker = ticker;
        this.checksStoredScripts = checksStoredScripts;
    }

    public IngestPipeline build(String id, JsonObject definition, IngestCounters counters) {
        ProcessorOptions options = new ProcessorOptions("pipeline", definition, this);
        options.optionalText("description");
        options.integer("version", 0);
        options.raw("_meta");
        List<PipelineStep> steps = steps(options.list("processors"));
        List<PipelineStep> onFailure = options.has("on_failure") ? steps(options.list("on_failure")) : List.of();
        options.finish("pipeline [" + id + "]");
        if (options.has("on_failure") && onFailure.isEmpty()) {
            throw ErrorCode.PARSE.error("pipeline [" + id + "] cannot have an empty on_failure option defined");
        }
        return new IngestPipeline(id, definition, steps, onFailure, counters);
    }

    List<PipelineStep> steps(List<Json> definitions) {
        List<PipelineStep> steps = new ArrayList<>();
        definitions.forEach(definition ->
                definition.asObject("processors").forEach((type, options) -> steps.add(step(type, options))));
        return List.copyOf(steps);
    }

    Scripts scripts() {
        return scripts;
    }

    /** A stored script is looked up for each document, because it may be replaced. */
    Supplier<Script> script(ScriptSource source, ScriptContext context) {
        if (source.id() == null) {
            Script compiled = scripts.compile(source, context);
            return () -> compiled;
        }
        if (checksStoredScripts) {
            scripts.compile(source, context);
        }
        return () -> scripts.compile(source, context);
    }

    private PipelineStep step(String type, Json definition) {
        String tag = definition instanceof JsonObject object && object.get("tag") instanceof JsonString text
                ? text.value()
                : null;
        try {
            return readStep(type, definition);
        } catch (RuntimeException thrown) {
            LarchException failure = LarchException.from(thrown);
            if (!failure.details().containsKey("processor_type")) {
                failure.with("processor_type", type);
                if (tag != null) {
                    failure.with("processor_tag", tag);
                }
            }
            throw failure;
        }
    }

    private PipelineStep readStep(String type, Json definition) {
        IngestProcessor.Factory factory = factories.apply(type);
        if (factory == null) {
            throw ErrorCode.PARSE.error("No processor type exists with name [" + type + "]");
        }
        boolean shortScript = type.equals("script") && definition instanceof JsonString;
        ProcessorOptions options = new ProcessorOptions(
                type, shortScript ? JsonObject.of("source", definition) : definition.asObject(type), this);
        List<PipelineStep> onFailure = options.has("on_failure") ? steps(options.list("on_failure")) : List.of();
        if (options.has("on_failure") && onFailure.isEmpty()) {
            throw ProcessorOptions.invalid("on_failure", "processors list cannot be empty");
        }
        PipelineStep step = new PipelineStep(
                type,
                options.optionalText("tag"),
                options.optionalText("description"),
                condition(options.raw("if")),
                options.flag("ignore_failure", false),
                onFailure,
                factory.create(options),
                new IngestCounters(ticker));
        options.finish("processor [" + type + "]");
        return step;
    }

    private PipelineStep.@Nullable StepCondition condition(@Nullable Json definition) {
        if (definition == null) {
            return null;
        }
        ScriptSource source = ScriptSource.parse(definition);
        return new PipelineStep.StepCondition(source.idOrSource(), script(source, ScriptContext.PROCESSOR_CONDITIONAL));
    }
}
