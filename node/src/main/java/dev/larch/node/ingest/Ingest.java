package dev.larch.node.ingest;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.Section;
import dev.larch.cluster.state.SectionDisplay;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Wildcards;
import dev.larch.node.ingest.document.IngestDocument;
import dev.larch.node.ingest.pipeline.IngestCounters;
import dev.larch.node.ingest.pipeline.IngestPipeline;
import dev.larch.node.ingest.pipeline.PipelineBuilder;
import dev.larch.node.ingest.pipeline.PipelineRun;
import dev.larch.node.ingest.pipeline.ProcessorOptions;
import dev.larch.node.ingest.pipeline.StepObserver;
import dev.larch.node.ingest.processors.ProcessorTable;
import dev.larch.node.scripts.Scripts;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Ingest pipelines: their definitions in the cluster state, and running documents through them. */
public final class Ingest {
    /** The name that stands for no pipeline. */
    public static final String NONE = "_none";

    /** The definitions as they were written. What is built from one depends on the node's scripts, so it is kept apart. */
    public static final Section<JsonObject> SECTION = Section.ofJson("pipelines")
            .shown(SectionDisplay.inMetadata("ingest", Ingest::show))
            .inSnapshots()
            .loggedAs("Pipeline");

    public static final Setting<String> DEFAULT_PIPELINE = Setting.text("index.default_pipeline", NONE)
            .dynamic()
            .describe("The pipeline for documents whose request names none.");
    public static final Setting<String> FINAL_PIPELINE = Setting.text("index.final_pipeline", NONE)
            .dynamic()
            .describe("The pipeline that every document of the index goes through last.");
    public static final List<Setting<?>> INDEX_SETTINGS = List.of(DEFAULT_PIPELINE, FINAL_PIPELINE);

    private final ClusterService service;
    private final ThreadPools pools;
    private final Clock clock;
    private final Scripts scripts;
    private final IngestCounters total;
    private final Map<String, IngestPipeline> built = new ConcurrentHashMap<>();

    public Ingest(ClusterService service, ThreadPools pools, Clock clock, Scripts scripts) {
        this.service = service;
        this.pools = pools;
        this.clock = clock;
        this.scripts = scripts;
        this.total = newCounters();
        service.register(PutPipeline.class, (put, state) -> SECTION.put(state, put.id(), put.definition()));
        service.register(DeletePipelines.class, DeletePipelines::applyTo);
        service.addListener((_, after) -> built.keySet().retainAll(SECTION.keys(after)));
    }

    private static JsonObject show(SectionDisplay.Contents<JsonObject> contents) {
        return JsonObject.of(
                "pipeline",
                contents.entries().entrySet().stream()
                        .map(entry -> JsonObject.of("id", entry.getKey()).with("config", entry.getValue()))
                        .toList());
    }

    private IngestCounters newCounters() {
        return new IngestCounters(pools.scheduler());
    }

    public static List<String> processorTypes() {
        return ProcessorTable.TYPES;
    }

    /** Whether a document for an index with these settings goes through any pipeline. */
    public static boolean applies(@Nullable String requested, Settings indexSettings) {
        return !firstPipeline(requested, indexSettings).equals(NONE)
                || !FINAL_PIPELINE.get(indexSettings).equals(NONE);
    }

    private static String firstPipeline(@Nullable String requested, Settings indexSettings) {
        return requested == null ? DEFAULT_PIPELINE.get(indexSettings) : requested;
    }

    /**
     * Runs the requested or default pipeline, and then the final pipeline of the index that the document is bound for
     * by then. Returns null if the document was dropped.
     *
     * @param settingsOf the settings that an index or alias name has, or would have once it is created
     */
    public @Nullable IngestInput run(
            @Nullable String requested, IngestInput input, Function<String, Settings> settingsOf) {
        IngestDocument document = input.open(clock.instant());
        total.measure(() -> {
            runNamed(firstPipeline(requested, settingsOf.apply(input.index())), document);
            if (!document.isDropped()) {
                String index = document.require("_index", String.class);
                String last = FINAL_PIPELINE.get(settingsOf.apply(index));
                runNamed(last, document);
                if (!index.equals(document.fields().get("_index"))) {
                    throw PipelineRun.misconfigured("final pipeline [" + last + "] can't change the target index");
                }
            }
        });
        return document.isDropped() ? null : IngestInput.of(document);
    }

    private void runNamed(String id, IngestDocument document) {
        if (id.equals(NONE)) {
            return;
        }
        IngestPipeline pipeline = find(id);
        if (pipeline == null) {
            throw LarchException.illegalArgument("pipeline with id [" + id + "] does not exist");
        }
        new PipelineRun(document, this::find, StepObserver.NONE).run(pipeline);
    }

    /** Checks the definition and stores it. Returns whether every node has it. */
    public boolean put(String id, JsonObject definition, Duration masterTimeout, Duration timeout) {
        buildUncounted(id, definition, true);
        return service.submitAcknowledged(new PutPipeline(id, definition), masterTimeout, timeout)
                .acknowledged();
    }

    public boolean delete(String pattern, Duration masterTimeout, Duration timeout) {
        return service.submitAcknowledged(new DeletePipelines(pattern), masterTimeout, timeout)
                .acknowledged();
    }

    /** The definitions whose ids match any pattern; all of them for no patterns. */
    public Map<String, JsonObject> definitions(List<String> patterns) {
        Map<String, JsonObject> found = new TreeMap<>(SECTION.in(service.state()));
        found.keySet().removeIf(id -> !patterns.isEmpty() && !Wildcards.matchesAny(patterns, id));
        return found;
    }

    /** Runs the documents of a simulate request through a stored pipeline, or through the one in the request. */
    public JsonObject simulate(@Nullable String id, JsonObject request, boolean verbose) {
        Map<String, IngestPipeline> called = new HashMap<>();
        Function<String, @Nullable IngestPipeline> pipelines = name -> {
            JsonObject definition = SECTION.get(service.state(), name);
            return definition == null
                    ? null
                    : called.computeIfAbsent(name, _ -> buildUncounted(name, definition, false));
        };
        JsonFields fields = request.fields("simulate");
        JsonObject given = fields.object("pipeline");
        if (id == null && given == null) {
            throw ProcessorOptions.missing("pipeline");
        }
        IngestPipeline pipeline = id == null
                ? buildUncounted("_simulate_pipeline", Objects.requireNonNull(given), true)
                : pipelines.apply(id);
        if (pipeline == null) {
            throw LarchException.illegalArgument("pipeline [" + id + "] does not exist");
        }
        Json documents = fields.get("docs");
        if (documents == null) {
            throw ProcessorOptions.missing("docs");
        }
        fields.finish();
        Simulation simulation = new Simulation(pipeline, pipelines, verbose, clock);
        return pools.call(Pool.WRITE, () -> simulation.run(documents.asList()));
    }

    public IngestStats stats() {
        List<IngestStats.OfPipeline> pipelines = new ArrayList<>();
        for (String id : definitions(List.of()).keySet()) {
            try {
                Optional.ofNullable(find(id)).map(IngestStats.OfPipeline::of).ifPresent(pipelines::add);
            } catch (LarchException _) {
                // This node's settings forbid its scripts, so it has never run here.
                pipelines.add(new IngestStats.OfPipeline(id, newCounters().counts(), List.of()));
            }
        }
        return new IngestStats(total.counts(), pipelines);
    }

    /** Pipelines are built when first needed, and keep their counters when they are replaced. */
    private @Nullable IngestPipeline find(String id) {
        JsonObject definition = SECTION.get(service.state(), id);
        IngestPipeline known = built.get(id);
        if (definition == null || (known != null && known.definition() == definition)) {
            return definition == null ? null : known;
        }
        return built.compute(id, (_, old) -> {
            if (old != null && old.definition().equals(definition)) {
                return new IngestPipeline(id, definition, old.steps(), old.onFailure(), old.counters());
            }
            return new PipelineBuilder(ProcessorTable::find, scripts, pools.scheduler(), false)
                    .build(id, definition, old == null ? newCounters() : old.counters());
        });
    }

    private IngestPipeline buildUncounted(String id, JsonObject definition, boolean checksStoredScripts) {
        return new PipelineBuilder(ProcessorTable::find, scripts, pools.scheduler(), checksStoredScripts)
                .build(id, definition, newCounters());
    }

    /** Stores a pipeline. */
    public record PutPipeline(String id, JsonObject definition) {}

    /** Deletes the pipelines that match. */
    public record DeletePipelines(String pattern) {
        ClusterState applyTo(ClusterState state) {
            ClusterState changed = SECTION.removeKeys(state, id -> Wildcards.matches(pattern, id));
            if (!SECTION.changed(state, changed) && !pattern.equals("*")) {
                throw ErrorCode.RESOURCE_NOT_FOUND.error("pipeline [" + pattern + "] is missing");
            }
            return changed;
        }
    }
}
