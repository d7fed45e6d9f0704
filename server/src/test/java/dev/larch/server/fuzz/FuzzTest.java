package dev.larch.server.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonText;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import dev.larch.server.scenario.ApiCall;
import dev.larch.server.scenario.Scenario;
import dev.larch.server.scenario.ScenarioPlayer;
import dev.larch.server.scenario.ScenarioServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Sends mutations of the requests in our scenarios, each at the point of its scenario where the original is sent. Whatever
 * a client sends, the answer is never a 500, a hang or a stack overflow.
 */
@Tag("slow")
class FuzzTest {
    private static final long SEED = Long.getLong("seed", 1);
    private static final int ROUNDS = Integer.getInteger("rounds", 4);
    /** Requests whose mutations could leave the node in a state that is slow for good reasons, or make it call out. */
    private static final Pattern LEFT_ALONE =
            Pattern.compile("_cluster|_snapshot|_reindex|_by_query|_migrate|_shrink|_split|_clone|_settings");
    /** Elasticsearch gives these a 500 although the request is at fault, and clients expect that. */
    private static final Pattern EXPECTED = Pattern.compile(
            "\"root_cause\":\\[\\{\"type\":\"(aggregation_execution|aggregation_initialization|fail_processor)_exception");

    @Test
    void noRequestGivesAnInternalError(@TempDir Path folder) throws IOException {
        List<Scenario> scenarios = ScenarioServers.ownScenarios().toList();
        Map<String, String> failures = new TreeMap<>();
        try (Larch larch = Larch.builder()
                .temporary()
                .settings(ScenarioServers.settings(folder))
                .start()) {
            TestClient client = new TestClient(larch.uri());
            for (Scenario scenario : scenarios) {
                Random random = new Random(SEED * 31 + scenario.name().hashCode());
                Mutator mutator = new Mutator(random, scenario.steps());
                ScenarioPlayer.rehearse(scenario, client, (dialectClient, call) -> {
                    for (int round = 0; round < ROUNDS && isFuzzed(call); round++) {
                        String body = mutated(call.body(), mutator, random);
                        check(dialectClient.send(call.method(), call.target(), body), body, failures);
                    }
                });
            }
        }
        Files.write(Files.createDirectories(Path.of("target")).resolve("fuzz-failures.txt"), failures.values());
        assertThat(failures.values()).as("seed %d", SEED).isEmpty();
    }

    private static boolean isFuzzed(ApiCall call) {
        return call.body() != null && !LEFT_ALONE.matcher(call.target()).find();
    }

    private static String mutated(String body, Mutator mutator, Random random) {
        List<String> lines = new ArrayList<>(body.lines().toList());
        int index = random.nextInt(lines.size());
        String line = lines.get(index);
        try {
            lines.set(
                    index,
                    random.nextInt(10) == 0
                            ? mutator.mutate(line)
                            : mutator.mutate(JsonText.parse(line)).toString());
        } catch (LarchException notJson) {
            lines.set(index, mutator.mutate(line));
        }
        return String.join("\n", lines) + "\n";
    }

    private static void check(TestClient.Response response, String body, Map<String, String> failures) {
        String text = response.text();
        boolean internal = response.status() == 500 || text.contains("\"status\":500");
        // A stack overflow is answered with a 400, but no mutation is deep enough to deserve one.
        boolean overflowed = text.contains("\"the request is nested too deeply\"");
        if ((internal || overflowed) && !EXPECTED.matcher(text).find()) {
            String kind = text.replaceAll("\\[[^]\"]*]|\\d+", "");
            failures.putIfAbsent(
                    kind.substring(0, Math.min(kind.length(), 150)),
                    response + "\n    for "
                            + body.substring(0, Math.min(body.length(), 600)).replace('\n', ' '));
        }
    }
}
