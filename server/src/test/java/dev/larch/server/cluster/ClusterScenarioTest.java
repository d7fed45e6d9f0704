package dev.larch.server.cluster;

import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import dev.larch.server.scenario.ScenarioPlayer;
import dev.larch.server.scenario.ScenarioServers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Plays our REST scenarios against three nodes, each scenario through another node. */
@Tag("slow")
class ClusterScenarioTest {
    @TempDir
    static Path folder;

    private static TestCluster cluster;

    @BeforeAll
    static void start() {
        cluster = TestCluster.start(folder, 3, ScenarioServers.settings(folder.resolve("repositories")));
    }

    @AfterAll
    static void stop() {
        cluster.close();
    }

    @TestFactory
    Stream<DynamicTest> scenarios() throws IOException {
        return ScenarioServers.ownScenarios()
                .filter(scenario -> !scenario.needsSingleNode())
                .map(scenario -> DynamicTest.dynamicTest(scenario.name(), () -> {
                    TestClient client =
                            cluster.client(Math.floorMod(scenario.name().hashCode(), 3));
                    ScenarioPlayer.play(scenario, client);
                }));
    }
}
