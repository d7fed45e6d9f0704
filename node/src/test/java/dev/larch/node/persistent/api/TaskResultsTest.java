package dev.larch.node.persistent.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.Fabric;
import dev.larch.common.concurrent.Surroundings;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.settings.Settings;
import dev.larch.node.Node;
import dev.larch.node.tasks.RunningTask;
import dev.larch.node.tasks.TaskId;
import dev.larch.node.tasks.TaskInfo;
import java.nio.file.Path;
import java.time.Clock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TaskResultsTest {
    private static final TaskId ID = new TaskId("n", 1);
    private static final TaskInfo TASK =
            new TaskInfo(ID, "n", RunningTask.PERSISTENT, "chore", "", null, 1000, 5, true, null, null, null);

    @Test
    void theResultOfTheLatestAllocationStaysWhicheverRunEndsLast(@TempDir Path folder) {
        Surroundings surroundings = Surroundings.system(Clock.systemUTC());
        try (Node node = Node.open(
                Settings.EMPTY,
                new SettingCatalog(Node.SETTINGS),
                folder.resolve("data"),
                folder,
                surroundings,
                Fabric.REAL)) {
            node.start();
            TaskResults results =
                    new TaskResults(node.cluster().service(), surroundings.clock(), node.indices(), node.documents());
            results.store(TASK, 2, JsonObject.of("response", "replaced"));
            results.store(TASK, 4, JsonObject.of("response", "first try"));
            results.store(TASK, 4, JsonObject.of("response", "latest"));
            results.store(TASK, 3, JsonObject.of("response", "replaced, and late"));
            assertThat(results.find(ID, null).get("response")).isEqualTo(Json.of("latest"));
        }
    }
}
