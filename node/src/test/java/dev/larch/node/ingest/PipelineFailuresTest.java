package dev.larch.node.ingest;

import static dev.larch.node.fixtures.States.json;
import static dev.larch.node.fixtures.States.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.service.ClusterService;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.node.fixtures.LoneNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PipelineFailuresTest {
    private static final String FAIL = "{'fail':{'message':'broken', 'tag':'inner'}}";
    private static final String NOTE_FAILURE = "{'set':{'field':'failure', 'value':'{{_ingest.on_failure_message}}"
            + " {{_ingest.on_failure_processor_type}} {{_ingest.on_failure_processor_tag}} {{_ingest.on_failure_pipeline}}'}}";

    @RegisterExtension
    private final LoneNode lone = new LoneNode();

    private static String mark(String step) {
        return "{'append':{'field':'steps', 'value':'" + step + "'}}";
    }

    private void put(String id, String definition) {
        lone.node().ingest().put(id, json(definition), ClusterService.DEFAULT_TIMEOUT, ClusterService.DEFAULT_TIMEOUT);
    }

    private void putSteps(String id, String... steps) {
        put(id, "{'processors':[" + String.join(",", steps) + "]}");
    }

    /** The source after the pipeline "main"; null if the document was dropped. */
    private JsonObject run(String source, String indexSettings) {
        IngestInput input =
                new IngestInput("logs", "_doc", "1", null, null, null, null, null, JsonText.bytes(json(source)));
        IngestInput output = lone.node().ingest().run("main", input, _ -> settings(indexSettings));
        return output == null ? null : JsonText.parseObject(output.source());
    }

    private JsonObject run() {
        return run("{}", "{}");
    }

    private JsonObject trace() {
        return lone.node().ingest().simulate("main", json("{'docs':[{'_source':{}}]}"), true);
    }

    @Test
    void afterTheHandlerOfAStepThePipelineGoesOn() {
        putSteps("main", "{'fail':{'message':'broken', 'on_failure':[" + mark("handled") + "]}}", mark("next"));

        assertThat(run()).isEqualTo(json("{'steps':['handled', 'next']}"));
    }

    @Test
    void theHandlerOfAPipelineEndsItAndIsToldOfTheInnermostStep() {
        putSteps("called", FAIL);
        put(
                "main",
                "{'processors':[" + mark("first") + ", {'pipeline':{'name':'called', 'tag':'outer'}}, " + mark("never")
                        + "], 'on_failure':[" + NOTE_FAILURE + "]}");

        assertThat(run()).isEqualTo(json("{'steps':['first'], 'failure':'broken fail inner called'}"));
    }

    @Test
    void aFailureInAHandlerGoesToTheNextOneOut() {
        put(
                "main",
                "{'processors':[{'fail':{'message':'first', 'on_failure':[" + FAIL + "]}}], 'on_failure':["
                        + NOTE_FAILURE + "]}");

        assertThat(run()).isEqualTo(json("{'failure':'broken fail inner main'}"));
    }

    @Test
    void anIgnoredFailureRunsNoHandlerAndIsNotBlamedLater() {
        put(
                "main",
                "{'processors':[{'remove':{'field':'absent', 'ignore_failure':true, 'on_failure':[" + mark("never")
                        + "]}}, " + FAIL + "], 'on_failure':[" + NOTE_FAILURE + "]}");

        assertThat(run()).isEqualTo(json("{'failure':'broken fail inner main'}"));
    }

    @Test
    void whatAHandlerWasToldIsGoneAfterIt() {
        putSteps(
                "main",
                "{'fail':{'message':'broken', 'on_failure':[" + mark("handled") + "]}}",
                "{'set':{'field':'left', 'value':'[{{_ingest.on_failure_message}}]'}}");

        assertThat(run().fields("source").string("left")).isEqualTo("[]");
    }

    @Test
    void aFailingConditionIsAFailureOfItsStep() {
        putSteps("main", "{'drop':{'if':'ctx.absent.field == 1', 'on_failure':[" + mark("handled") + "]}}");

        assertThat(run()).isEqualTo(json("{'steps':['handled']}"));
    }

    @Test
    void anUnhandledFailureIsThrownAndCounted() {
        putSteps("main", mark("first"), FAIL);

        assertThatThrownBy(this::run).hasMessage("broken");
        IngestStats stats = lone.node().ingest().stats();
        assertThat(stats.total().failed()).isEqualTo(1);
        assertThat(stats.pipelines().getFirst().steps())
                .extracting(step -> step.counts().failed())
                .containsExactly(0L, 1L);
    }

    @Test
    void aHandlerMayDropTheDocumentAndThenNoFinalPipelineRuns() {
        putSteps("last", FAIL);
        put("main", "{'processors':[" + FAIL + "], 'on_failure':[{'drop':{}}, " + FAIL + "]}");

        assertThat(run("{}", "{'index.final_pipeline':'last'}")).isNull();
    }

    @Test
    void aFinalPipelineMayNotRedirectTheDocument() {
        putSteps("main");
        putSteps("last", "{'set':{'field':'_index', 'value':'elsewhere'}}");

        assertThatThrownBy(() -> run("{}", "{'index.final_pipeline':'last'}"))
                .hasMessageContaining("can't change the target index");
    }

    @Test
    void aCycleFailsTheDocumentAndIsTracedToItsFirstCall() {
        putSteps("main", mark("first"), "{'pipeline':{'name':'other', 'tag':'way in'}}");
        putSteps("other", "{'pipeline':{'name':'main'}}");

        assertThatThrownBy(this::run).hasMessage("Cycle detected for pipeline: main");
        JsonObject traced = trace().fields("trace").list("docs").getFirst().asObject("doc");
        assertThat(traced.fields("doc").list("processor_results"))
                .singleElement()
                .asString()
                .contains("way in", "Cycle detected");
    }

    @Test
    void aCallOfAMissingPipelineFailsAWholeTraceUnlessItIsHandled() {
        putSteps("main", "{'pipeline':{'name':'absent'}}");
        assertThatThrownBy(this::trace).hasMessageContaining("non-existent pipeline [absent]");

        putSteps("main", "{'pipeline':{'name':'absent', 'ignore_failure':true}}", FAIL);
        assertThat(trace().toString()).contains("broken");
    }

    @Test
    void aDateWithoutAYearIsInTheYearOfTheNodesClock() {
        putSteps("main", "{'date':{'field':'day', 'target_field':'day', 'formats':['MMM dd']}}");

        assertThat(run("{'day':'Feb 29'}", "{}")).isEqualTo(json("{'day':'2024-02-29T00:00:00.000Z'}"));
    }
}
