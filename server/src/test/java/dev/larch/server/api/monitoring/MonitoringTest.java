package dev.larch.server.api.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class MonitoringTest {
    private static Larch larch;
    private static TestClient client;

    @BeforeAll
    static void start() {
        larch = Larch.builder()
                .temporary()
                .setting("node.name", "a \"quoted\" name")
                .start();
        client = new TestClient(larch.uri());
        client.put("/books/_doc/1?refresh=true", "{'title':'one'}").ok();
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    @Test
    void metricsAreInTheFormatOfPrometheus() {
        String text = client.get("/_metrics?indices=true").ok().text();
        assertThat(text.lines().filter(line -> !line.startsWith("#")))
                .allMatch(line -> line.matches("larch_[a-z_]+(\\{.*\"})? -?[0-9.E-]+"))
                .doesNotHaveDuplicates()
                .contains("larch_index_documents{node=\"a \\\"quoted\\\" name\",index=\"books\"} 1");
        assertThat(text.lines().filter(line -> line.startsWith("# TYPE")))
                .doesNotHaveDuplicates()
                .contains("# TYPE larch_indexed_total counter", "# TYPE larch_jvm_heap_used_bytes gauge");
    }

    @Test
    void hotThreadsNameABusyThreadAndItsStack() throws InterruptedException {
        AtomicBoolean wanted = new AtomicBoolean(true);
        Thread busy = Thread.ofPlatform().name("busy-bee").start(() -> spin(wanted));
        try {
            assertThat(client.get("/_nodes/hot_threads?threads=500&interval=50ms&snapshots=2")
                            .ok()
                            .text())
                    .contains("cpu usage by thread 'busy-bee'", "MonitoringTest.spin");
        } finally {
            wanted.set(false);
            busy.join();
        }
    }

    private static void spin(AtomicBoolean wanted) {
        while (wanted.get()) {
            Thread.onSpinWait();
        }
    }

    @Test
    void aNodeThatIsTooSlowCountsAsFailed() {
        assertThat(client.get("/_nodes/hot_threads?interval=2s&timeout=1ms")
                        .ok()
                        .text())
                .contains("Failed node");
    }

    @Test
    void theFixesOfADiagnosisMakeTheClusterHealthy() {
        client.put(
                        "/stuck?wait_for_active_shards=0",
                        "{'settings':{'number_of_replicas':0,'routing.allocation.require.rack':'none'}}")
                .ok();
        client.put("/books/_settings", "{'blocks.write':true}").ok();
        JsonObject diagnosis = client.get("/_cluster/diagnose").ok().json();
        List<JsonObject> problems = Stream.of("blocks", "unassigned")
                .flatMap(section -> diagnosis.get(section).asList().stream())
                .map(problem -> problem.asObject("problem"))
                .toList();
        assertThat(problems)
                .extracting(problem -> problem.get("cause").toJava())
                .containsExactly("index.blocks.write", "filter", "same_shard");
        for (JsonObject problem : problems) {
            JsonFields fix =
                    problem.get("fixes").asList().getFirst().asObject("fix").fields("fix");
            client.send(
                            fix.requiredString("method"),
                            fix.requiredString("path"),
                            fix.required("body").toString())
                    .ok();
        }
        Eventually.holds(() -> assertThat(client.get("/_cluster/diagnose").text())
                .isEqualTo("{\"status\":\"green\",\"unassigned\":[],\"blocks\":[]}"));
    }
}
