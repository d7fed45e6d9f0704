package dev.larch.node.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.Fabric;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.Surroundings;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.settings.Settings;
import dev.larch.node.Node;
import dev.larch.node.documents.read.GetRequest;
import dev.larch.node.documents.write.BulkOptions;
import dev.larch.node.documents.write.RefreshPolicy;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.node.indices.ActiveShardCount;
import dev.larch.node.jobs.progress.Counter;
import dev.larch.node.jobs.progress.JobCheckpoint;
import dev.larch.node.jobs.spec.JobConventions;
import dev.larch.node.jobs.spec.JobKind;
import dev.larch.node.jobs.spec.JobRequest;
import dev.larch.node.persistent.PersistentTask;
import dev.larch.node.tasks.TaskControl;
import dev.larch.node.tasks.TaskId;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A job that its node's end has interrupted goes on from its checkpoint, on nodes that have no server. */
class ResumedJobTest {
    private static final int DOCUMENTS = 60;

    @TempDir
    private Path folder;

    private void onNode(Consumer<Node> work) {
        Surroundings surroundings = Surroundings.system(Clock.systemUTC());
        try (Node node = Node.open(
                Settings.EMPTY,
                new SettingCatalog(Node.SETTINGS),
                folder.resolve("data"),
                folder,
                surroundings,
                Fabric.REAL)) {
            node.start();
            RequestScope.ofNode().run(() -> work.accept(node));
        }
    }

    private static void fill(Node node) {
        List<WriteRequest> writes = IntStream.range(0, DOCUMENTS)
                .mapToObj(id -> WriteRequest.index("counters", "" + id, JsonText.bytes(JsonObject.of("n", 0))))
                .toList();
        Settings threeShards = Settings.of(Map.of("index.number_of_shards", 3));
        node.documents()
                .bulk(
                        writes,
                        new BulkOptions(
                                RefreshPolicy.parse("true"),
                                Duration.ofMinutes(1),
                                ActiveShardCount.DEFAULT,
                                Set.of(),
                                false,
                                threeShards));
    }

    private static List<Integer> counters(Node node) {
        return IntStream.range(0, DOCUMENTS)
                .mapToObj(id -> node.documents().get(GetRequest.of("counters", null, "" + id, null)))
                .map(found ->
                        JsonText.parseObject(found.source()).fields("source").integer("n"))
                .toList();
    }

    /** The throttle holds each slice after its first batch, for which it then saves a checkpoint. */
    private static void awaitFirstBatch(Node node, TaskId id) {
        ClusterState saved = node.cluster().service().await(state -> seen(state, id) > 0, Duration.ofMinutes(1));
        assertThat(saved).as("a state with the checkpoint").isNotNull();
    }

    private static long seen(ClusterState state, TaskId id) {
        JsonObject checkpoint = PersistentTask.find(state, id.toString()).checkpoint();
        return checkpoint == null
                ? 0
                : JobCheckpoint.fromJson(checkpoint).slices().stream()
                        .mapToLong(slice -> slice.tally().get(Counter.SEEN))
                        .sum();
    }

    @ParameterizedTest
    @CsvSource({"slices, 1, 60", "slices, 3, 60", "max_docs, 25, 25"})
    void itAppliesItsScriptOnce(String option, String value, int updated) {
        JsonObject options =
                JsonObject.of("index", "counters").with("scroll_size", "7").with(option, value);
        JsonObject body = JsonObject.of("script", "ctx._source.n += 1");
        List<TaskId> started = new ArrayList<>();
        onNode(node -> {
            fill(node);
            started.add(node.jobs()
                    .start(JobRequest.of(JobKind.UPDATE_BY_QUERY, options, body, JobConventions.NATIVE), 0.001));
            awaitFirstBatch(node, started.getFirst());
            assertThat(counters(node)).contains(0, 1);
        });
        onNode(node -> {
            node.tasks().steer(started.getFirst(), new TaskControl.Change(null, TaskControl.UNLIMITED));
            JsonObject response =
                    node.tasks().get(started.getFirst(), Duration.ofMinutes(1)).object("response");
            assertThat(response.fields("response").integer("updated"))
                    .as("%s", response)
                    .isEqualTo(updated);
            assertThat(counters(node).stream().filter(count -> count != 0))
                    .hasSize(updated)
                    .containsOnly(1);
        });
    }
}
