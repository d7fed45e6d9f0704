package dev.larch.server.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.Json;
import dev.larch.server.Eventually;
import dev.larch.server.JsonPaths;
import dev.larch.server.TestClient;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Three real processes under writes, conditional updates and gets, while nodes are killed, paused and cut off, alone
 * and together, files are damaged and shards move. {@code -Dfaults=200} makes it long, {@code -Dkinds=REGEX} picks among
 * the faults, and {@code -Dseed=N} repeats a choice of faults and operations.
 */
@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class FaultTest {
    private static final int FAULTS = Integer.getInteger("faults", 8);
    private static final long SEED = Long.getLong("seed", new Random().nextLong());

    @Test
    void nothingAcknowledgedIsLostAndEveryHistoryIsLinearizable(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder)
            throws IOException {
        System.out.println("seed " + SEED + "; the nodes' logs are in " + folder);
        try (ProcessCluster cluster = new ProcessCluster(folder)) {
            cluster.startAll();
            cluster.awaitGreen();
            createIndex(cluster.node(0).client());
            cluster.awaitGreen();
            Workload workload = new Workload(cluster, SEED);
            FaultInjector injector = new FaultInjector(cluster, workload, SEED);
            try (workload) {
                for (int round = 0; round < FAULTS; round++) {
                    injector.inject(round);
                }
            }
            cluster.awaitGreen();
            TestClient client = cluster.node(0).client();
            report(workload, injector);

            assertThat(workload.histories()).isNotEmpty();
            workload.histories().forEach((id, history) -> {
                Eventually.holds(() -> assertThat(workload.read(client, id)).isNotNull());
                assertThat(HistoryCheck.violations(List.copyOf(history)))
                        .as("%s, seed %d", id, SEED)
                        .isEmpty();
            });
            Eventually.holds(() -> assertCopiesAgree(client, workload.added()));
            assertThat(workload.surprises()).as("seed %d", SEED).isEmpty();
        }
    }

    private static void createIndex(TestClient client) {
        String settings = "{'number_of_shards':" + FaultInjector.SHARDS + ",'translog.flush_threshold_size':'1mb'}";
        String mappings = "{'dynamic':false,'properties':{'token':{'type':'keyword'}}}";
        client.put("/" + Workload.INDEX, "{'settings':" + settings + ",'mappings':" + mappings + "}")
                .ok();
    }

    private static void assertCopiesAgree(TestClient client, Set<String> added) {
        client.post("/" + Workload.INDEX + "/_refresh").ok();
        Map<String, Json> all = new HashMap<>();
        TestClient.Response state = client.get("/_cluster/state/routing_table").ok();
        for (int shard = 0; shard < FaultInjector.SHARDS; shard++) {
            String copies = "routing_table.indices." + Workload.INDEX + ".shards." + shard + ".";
            Map<String, Json> first = documents(client, shard, state.string(copies + "0.node"));
            Map<String, Json> second = documents(client, shard, state.string(copies + "1.node"));
            assertThat(first.equals(second))
                    .as("the copies of shard %d agree, seed %d", shard, SEED)
                    .isTrue();
            all.putAll(first);
        }
        assertThat(added).isNotEmpty();
        assertThat(added.stream().filter(id -> !all.containsKey(id)))
                .as("lost, seed %d", SEED)
                .isEmpty();
        Set<String> tokens = new HashSet<>();
        assertThat(all.values().stream()
                        .map(hit -> JsonPaths.find(hit, "_source.token").asString("token"))
                        .filter(token -> token.startsWith("added") && !tokens.add(token)))
                .as("added twice, seed %d", SEED)
                .isEmpty();
    }

    /** Each hit with its version, sequence number, term and token. */
    private static Map<String, Json> documents(TestClient client, int shard, String node) {
        Map<String, Json> documents = new HashMap<>();
        TestClient.Response page = client.post(
                "/" + Workload.INDEX + "/_search?scroll=1m&preference=_shards:" + shard + "%7C_only_nodes:" + node,
                "{'size':5000,'version':true,'seq_no_primary_term':true,'_source':'token'}");
        while (!page.ok().at("hits.hits").asList().isEmpty()) {
            page.at("hits.hits")
                    .asList()
                    .forEach(hit -> documents.put(JsonPaths.find(hit, "_id").asString("_id"), hit));
            page = client.post("/_search/scroll", "{'scroll':'1m','scroll_id':'" + page.string("_scroll_id") + "'}");
        }
        return documents;
    }

    private static void report(Workload workload, FaultInjector injector) {
        Map<String, Long> counts = workload.histories().values().stream()
                .flatMap(Queue::stream)
                .collect(Collectors.groupingBy(
                        each -> each.kind() + " " + each.outcome(), TreeMap::new, Collectors.counting()));
        System.out.println(
                injector.counts() + "; " + counts + "; " + workload.added().size() + " documents added");
        injector.outages().forEach((fault, times) -> {
            List<Long> millis = times.stream().map(Duration::toMillis).sorted().toList();
            System.out.printf(
                    "%s, %d times: every shard took writes again after %d ms (median), %d ms (longest)%n",
                    fault, millis.size(), millis.get(millis.size() / 2), millis.getLast());
        });
    }
}
