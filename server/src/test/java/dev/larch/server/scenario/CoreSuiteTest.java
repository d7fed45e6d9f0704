package dev.larch.server.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Plays Elasticsearch's public core suite. A case on the list of known differences must fail and every other must pass,
 * so the list can only shrink. The tally is printed and written to {@code target/core-suite.txt}.
 */
@Tag("slow")
class CoreSuiteTest {
    private static final Path KNOWN_DIFFERENCES = Path.of("src/test/resources/known-differences.txt");
    private static final List<String> FAILED = new ArrayList<>();

    @TempDir
    static Path repositories;

    private static Larch larch;
    private static int played;

    @BeforeAll
    static void start() {
        larch = Larch.builder()
                .temporary()
                .settings(ScenarioServers.settings(repositories))
                .start();
    }

    @AfterAll
    static void stop() throws IOException {
        larch.close();
        String tally = "public core suite: " + (played - FAILED.size()) + " of " + played + " cases pass";
        System.out.println(tally);
        Files.writeString(
                Files.createDirectories(Path.of("target")).resolve("core-suite.txt"),
                tally + "\n" + String.join("", FAILED));
    }

    @TestFactory
    Stream<DynamicTest> publicCoreSuite() throws IOException {
        List<Scenario> scenarios = Scenario.loadAll(PublicSpec.coreSuite());
        List<String> known = Files.readAllLines(KNOWN_DIFFERENCES).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .toList();
        assertThat(scenarios.stream().map(Scenario::name)).containsAll(known);
        TestClient client = new TestClient(larch.uri());
        return ScenarioServers.selected(scenarios)
                .map(scenario -> DynamicTest.dynamicTest(
                        scenario.name(), () -> play(scenario, client, known.contains(scenario.name()))));
    }

    private static void play(Scenario scenario, TestClient client, boolean knownToDiffer) {
        played++;
        try {
            ScenarioPlayer.play(scenario, client);
        } catch (AssertionError failure) {
            FAILED.add(scenario.name() + "\n    "
                    + String.valueOf(failure.getMessage()).replace('\n', ' ') + "\n");
            if (knownToDiffer) {
                return;
            }
            throw new AssertionError(scenario.name() + ": " + failure.getMessage(), failure);
        }
        assertThat(knownToDiffer)
                .as("%s passes: take it off %s", scenario.name(), KNOWN_DIFFERENCES)
                .isFalse();
    }
}
