package dev.larch.server.api.tasks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.node.persistent.PersistentTask;
import dev.larch.node.persistent.PersistentTaskKind;
import dev.larch.node.persistent.PersistentTasks;
import dev.larch.node.persistent.TaskRun;
import dev.larch.node.tasks.TaskControl;
import dev.larch.server.Eventually;
import dev.larch.server.TestCluster;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Placement of persistent tasks, with a kind of the test's own that waits until it is stopped. */
class PersistentTaskTest {
    private static final String KIND = "test/waiting";

    private final Set<String> eligible = ConcurrentHashMap.newKeySet();
    private final Map<String, TaskRun> latestRuns = new ConcurrentHashMap<>();

    @TempDir
    Path folder;

    @Test
    void tasksWaitForAnEligibleNodeSpreadOutAndMove() {
        Settings settings = Settings.of(Map.of("cluster.persistent_tasks.allocation.recheck_interval", "100ms"));
        try (TestCluster cluster = TestCluster.start(folder, 3, settings)) {
            cluster.runningNodes()
                    .forEach(
                            node -> cluster.larch(node).node().persistentTasks().register(new Waiting()));
            PersistentTasks tasks = cluster.larch(0).node().persistentTasks();
            assertThatThrownBy(() -> start(tasks, "")).hasMessageContaining("needs a name");
            start(tasks, "first");
            start(tasks, "second");
            assertThatThrownBy(() -> start(tasks, "first")).hasMessageContaining("already exists");
            assertThat(assignments(cluster))
                    .allMatch(place -> place.explanation().equals("no node is eligible"));

            eligible.addAll(List.of(TestCluster.name(1), TestCluster.name(2)));
            Eventually.holds(() -> assertThat(latestRuns).hasSize(2));
            assertThat(assignments(cluster).stream().map(PersistentTask.Assignment::node))
                    .doesNotHaveDuplicates();

            String leaving = cluster.cluster(2).localNode().id();
            String moving = leaving.equals(assignments(cluster).getFirst().node()) ? "first" : "second";
            TaskRun stale = latestRuns.get(moving);
            stale.saveCheckpoint(JsonObject.of("step", 1));
            cluster.stopNode(2);
            Eventually.holds(() -> assertThat(latestRuns.get(moving)).isNotSameAs(stale));
            assertThat(latestRuns.get(moving).checkpoint()).isEqualTo(JsonObject.of("step", 1));
            assertThat(latestRuns.get(moving).task().id())
                    .isEqualTo(stale.task().id());
            assertThatThrownBy(() -> stale.saveCheckpoint(JsonObject.of("step", 2)))
                    .hasMessageContaining("no longer runs");

            cluster.client()
                    .post("/_tasks/_cancel?actions=test/*&wait_for_completion=true")
                    .ok();
            assertThat(assignments(cluster)).isEmpty();
            assertThat(cluster.client().get("/_tasks/" + stale.task().id()).string("response.name"))
                    .isEqualTo(moving);
        }
    }

    private static void start(PersistentTasks tasks, String name) {
        tasks.start(KIND, name, JsonObject.of("name", name), JsonObject.EMPTY, TaskControl.UNLIMITED);
    }

    private static List<PersistentTask.Assignment> assignments(TestCluster cluster) {
        return PersistentTask.all(cluster.cluster(0).service().state()).values().stream()
                .map(PersistentTask::assignment)
                .toList();
    }

    private final class Waiting implements PersistentTaskKind {
        @Override
        public String name() {
            return KIND;
        }

        @Override
        public void validate(JsonObject params, ClusterState state) {
            if (params.fields(KIND).string("name", "").isEmpty()) {
                throw LarchException.illegalArgument("the task needs a name");
            }
        }

        @Override
        public boolean isEligible(ClusterNode node, JsonObject params, ClusterState state) {
            return eligible.contains(node.name());
        }

        @Override
        public JsonObject run(TaskRun run) {
            latestRuns.put(run.params().fields(KIND).requiredString("name"), run);
            run.sleep(Duration.ofDays(1));
            return run.params();
        }
    }
}
