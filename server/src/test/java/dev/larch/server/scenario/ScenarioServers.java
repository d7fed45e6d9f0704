package dev.larch.server.scenario;

import dev.larch.common.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The settings that scenarios may count on, and the filter that {@code -Donly=REGEX} puts on their names. */
public final class ScenarioServers {
    private ScenarioServers() {}

    public static Settings settings(Path repositories) {
        return Settings.of(Map.of(
                "node.attr.testattr",
                "test",
                "path.repo",
                repositories.toString(),
                "reindex.remote.whitelist",
                "127.0.0.1:*"));
    }

    /** Our own scenarios. */
    public static Stream<Scenario> ownScenarios() throws IOException {
        return selected(Scenario.loadAll(Path.of("src/test/resources/scenarios")));
    }

    public static Stream<Scenario> selected(List<Scenario> scenarios) {
        Pattern only = Pattern.compile(System.getProperty("only", ""));
        return scenarios.stream()
                .filter(scenario -> only.matcher(scenario.name()).find());
    }
}
