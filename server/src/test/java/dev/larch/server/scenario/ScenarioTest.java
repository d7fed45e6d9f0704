package dev.larch.server.scenario;

import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Plays our REST scenarios against one node. */
class ScenarioTest {
    @TempDir
    static Path repositories;

    private static Larch larch;

    @BeforeAll
    static void start() {
        larch = Larch.builder()
                .temporary()
                .settings(ScenarioServers.settings(repositories))
                .start();
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    @TestFactory
    Stream<DynamicTest> scenarios() throws IOException {
        TestClient client = new TestClient(larch.uri());
        return ScenarioServers.ownScenarios()
                .map(scenario -> DynamicTest.dynamicTest(scenario.name(), () -> ScenarioPlayer.play(scenario, client)));
    }
}
