package dev.larch.server.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A single node in a process that is killed while it writes. */
@Tag("slow")
class KilledNodeTest {
    @TempDir
    Path folder;

    private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
    private final AtomicInteger numbers = new AtomicInteger();

    @Test
    void acknowledgedWritesSurviveAndADamagedLogFailsOnlyItsShard() throws Exception {
        try (LinkProxy unused = new LinkProxy(_ -> false)) {
            NodeProcess node = new NodeProcess(folder, Map.of(), unused);
            try {
                node.start().join();
                node.client()
                        .put(
                                "/kept",
                                "{\"settings\":{\"number_of_shards\":2,\"translog.flush_threshold_size\":\"20kb\"}}")
                        .ok();
                String uuid = writeDamageable(node.client());
                killWhileWriting(node);
                node.start().join();
                killWhileWriting(node);
                damageLog(uuid);
                node.start().join();
                check(node.client());
            } finally {
                node.kill();
            }
        }
    }

    private static String writeDamageable(TestClient client) {
        for (int id = 0; id < 3; id++) {
            client.put("/damaged/_doc/" + id, "{}").ok();
        }
        return client.get("/damaged/_settings").string("damaged.settings.index.uuid");
    }

    private void killWhileWriting(NodeProcess node) {
        TestClient client = node.client();
        int before = acknowledged.size();
        try (ExecutorService writers = Executors.newVirtualThreadPerTaskExecutor()) {
            for (int writer = 0; writer < 4; writer++) {
                writers.execute(() -> writeUntilRefused(client));
            }
            try {
                Eventually.holds(() -> assertThat(acknowledged).hasSizeGreaterThan(before + 1000));
            } finally {
                node.kill();
            }
        }
    }

    private void writeUntilRefused(TestClient client) {
        try {
            while (true) {
                int number = numbers.incrementAndGet();
                String body = "{\"index\":{}}\n{\"field%d\":1}\n"
                        .formatted(number / 20)
                        .repeat(1 + number % 20);
                for (Json item :
                        client.post("/kept/_bulk", body).ok().at("items").asList()) {
                    JsonFields result = item.asObject("item").object("index").fields("item");
                    if (result.integer("status", 0) == 201) {
                        acknowledged.add(result.requiredString("_id"));
                    }
                }
            }
        } catch (UncheckedIOException _) {
            // The node has been killed.
        }
    }

    private void damageLog(String indexUuid) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            Path log = files.filter(file -> file.toString().contains(indexUuid)
                            && file.toString().endsWith(".log"))
                    .min(Comparator.naturalOrder())
                    .orElseThrow();
            byte[] bytes = Files.readAllBytes(log);
            bytes[60] ^= 1;
            Files.write(log, bytes);
        }
    }

    private void check(TestClient client) {
        JsonObject ids = JsonObject.of("query", JsonObject.of("ids", JsonObject.of("values", acknowledged)));
        assertThat(client.post("/kept/_count", ids.toString()).ok().number("count"))
                .isEqualTo(acknowledged.size());
        Eventually.holds(() -> assertThat(client.get("/damaged/_doc/1").text()).contains("is damaged"));
        client.put("/kept/_doc/after", "{}").ok();
    }
}
