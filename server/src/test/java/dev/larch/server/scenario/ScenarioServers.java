package dev.larch.server.scenario;

import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.node.Node;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The settings that scenarios may count on, and the filter that {@code -Donly=REGEX} puts on their names. */
public final class ScenarioServers {
    private ScenarioServers() {}

    public static Settings settings(Path repositories) {
        Map<String, String> values = new HashMap<>();
        values.put("node.attr.testattr", "test");
        values.put("path.repo", repositories.toString());
        values.put("reindex.remote.whitelist", "127.0.0.1:*");
        Set<String> known = Node.SETTINGS.stream().map(Setting::key).collect(Collectors.toSet());
        values.keySet().removeIf(key -> !key.startsWith("node.") && !known.contains(key));
        return Settings.of(values);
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
