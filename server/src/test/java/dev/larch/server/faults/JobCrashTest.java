package dev.larch.server.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonFields;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills nodes with SIGKILL at random points of running jobs. {@code -Dseed=N} repeats a run's choices. */
@Tag("slow")
class JobCrashTest {
    private static final int DOCUMENTS = 6000;
    private static final int KILLS = 3;
    private static final String THROTTLED = "?wait_for_completion=false&refresh=true&requests_per_second=1500";

    private final long seed = Long.getLong("seed", System.nanoTime());
    private final Random random = new Random(seed);

    @TempDir
    Path folder;

    @Test
    void jobsGoOnAfterTheirOnlyNodeIsKilled() throws IOException {
        try (LinkProxy unused = new LinkProxy(_ -> false)) {
            NodeProcess node = new NodeProcess(folder, Map.of(), unused);
            try {
                node.start().join();
                List<String> jobs = startJobs(node.client());
                for (int kill = 0; kill < KILLS; kill++) {
                    awaitProgress(node.client(), jobs.getFirst());
                    node.kill();
                    node.start().join();
                }
                verify(node.client(), jobs);
            } finally {
                node.kill();
            }
        }
    }

    @Test
    void jobsSurviveTheLossOfTheirNodeAndOfOthers() throws IOException {
        try (ProcessCluster cluster = new ProcessCluster(folder)) {
            cluster.startAll();
            cluster.awaitGreen();
            List<String> jobs = startJobs(cluster.node(0).client());
            cluster.awaitGreen();
            for (int kill = 0; kill < KILLS; kill++) {
                TestClient client = cluster.node(0).client();
                awaitProgress(client, jobs.getFirst());
                NodeProcess victim = cluster.node((executorOf(client, jobs.getFirst()) + kill) % ProcessCluster.SIZE);
                victim.kill();
                victim.start().join();
                cluster.awaitGreen();
            }
            verify(cluster.node(0).client(), jobs);
        }
    }

    private static List<String> startJobs(TestClient client) {
        for (String index : List.of("counted", "original", "doomed")) {
            client.put("/" + index, "{'settings': {'number_of_shards': 2}}").ok();
            StringBuilder bulk = new StringBuilder();
            for (int id = 0; id < DOCUMENTS; id++) {
                bulk.append("{'index': {'_id': '%d'}}\n{'runs': 0, 'even': %b}\n".formatted(id, id % 2 == 0));
            }
            assertThat(client.post("/" + index + "/_bulk?refresh=true", bulk.toString())
                            .bool("errors"))
                    .isFalse();
        }
        return Stream.of(
                        client.post(
                                "/counted/_update_by_query" + THROTTLED + "&scroll_size=50&slices=2",
                                "{'script': 'ctx._source.runs += 1'}"),
                        client.post(
                                "/_reindex" + THROTTLED,
                                "{'source': {'index': 'original', 'size': 50}, 'dest': {'index': 'copy', 'op_type': 'create'}}"),
                        client.post(
                                "/doomed/_delete_by_query" + THROTTLED + "&scroll_size=25",
                                "{'query': {'term': {'even': true}}}"))
                .map(response -> response.ok().string("task"))
                .toList();
    }

    /** Lets the job get a random way further, unless it ends first. */
    private void awaitProgress(TestClient client, String job) {
        long[] target = {-1};
        Eventually.holds(() -> {
            TestClient.Response task = client.get("/_tasks/" + job).ok();
            long updated = task.number("task.status.updated");
            target[0] = target[0] < 0 ? updated + 1 + random.nextInt(DOCUMENTS / (2 * KILLS)) : target[0];
            assertThat(task.bool("completed") || updated >= target[0]).isTrue();
        });
    }

    private int executorOf(TestClient client, String job) {
        JsonFields task =
                client.get("/_tasks/" + job).ok().json().object("task").fields("task");
        String node = task.string("executor_node", task.requiredString("node"));
        return Integer.parseInt(client.get("/_cluster/state/nodes")
                .string("nodes." + node + ".name")
                .replace("node-", ""));
    }

    private void verify(TestClient client, List<String> jobs) {
        List<JsonFields> replies = new ArrayList<>();
        for (String job : jobs) {
            client.post("/_tasks/" + job + "/_rethrottle?requests_per_second=-1")
                    .ok();
            TestClient.Response result = client.get("/_tasks/" + job + "?wait_for_completion=true&timeout=80s")
                    .ok();
            assertThat(result.at("response.failures"))
                    .as("seed %d: %s", seed, result)
                    .isEqualTo(JsonArray.EMPTY);
            replies.add(result.json().object("response").fields("response"));
        }
        assertThat(count(client, "counted", "runs:1"))
                .as("updated exactly once, seed %d", seed)
                .isEqualTo(DOCUMENTS);
        assertThat(replies.get(0).longValue("updated")).as("seed %d", seed).isEqualTo(DOCUMENTS);
        assertThat(count(client, "copy", "*")).as("seed %d", seed).isEqualTo(DOCUMENTS);
        assertThat(count(client, "doomed", "*")).as("seed %d", seed).isEqualTo(DOCUMENTS / 2);
        assertThat(replies.get(2).longValue("deleted")).as("seed %d", seed).isEqualTo(DOCUMENTS / 2);
    }

    private static long count(TestClient client, String index, String query) {
        client.post("/" + index + "/_refresh").ok();
        return client.get("/" + index + "/_count?q=" + query).number("count");
    }
}
