package dev.larch.server.api.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.larch.common.settings.Settings;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import dev.larch.server.embed.Larch;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Debian's prometheus-elasticsearch-exporter reads most of the monitoring APIs, and is strict about their types. */
@Tag("system")
class PrometheusExporterTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void scrapesWithoutAnError(int nodes, @TempDir Path folder) throws IOException, InterruptedException {
        if (nodes == 1) {
            try (Larch larch = Larch.builder().temporary().start()) {
                scrape(new TestClient(larch.uri()), nodes, folder.resolve("exporter.log"));
            }
        } else {
            try (TestCluster cluster = TestCluster.start(folder, nodes, Settings.EMPTY)) {
                scrape(cluster.client(), nodes, folder.resolve("exporter.log"));
            }
        }
    }

    private static void scrape(TestClient server, int nodes, Path log) throws IOException, InterruptedException {
        server.put("/books", "{'aliases':{'all':{}}}").ok();
        server.put("/books/_doc/1?refresh=true", "{'title':'one'}").ok();
        String address = "127.0.0.1:" + freePort();
        Process exporter = new ProcessBuilder(
                        "prometheus-elasticsearch-exporter",
                        "--web.listen-address=" + address,
                        "--es.uri=" + server.uri(),
                        "--es.timeout=60s",
                        "--es.all",
                        "--es.indices",
                        "--es.indices_settings",
                        "--es.indices_mappings",
                        "--es.aliases",
                        "--es.cluster_settings",
                        "--es.shards",
                        "--es.snapshots")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            TestClient scraper = new TestClient(URI.create("http://" + address));
            Eventually.holds(
                    () -> assertThatCode(() -> scraper.get("/healthz").ok()).doesNotThrowAnyException());
            List<String> samples = scraper.get("/metrics")
                    .ok()
                    .text()
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .toList();
            assertThat(samples)
                    .filteredOn(line -> line.matches("elasticsearch_\\w+_up[ {].*"))
                    .isNotEmpty()
                    .allMatch(line -> line.endsWith(" 1"));
            assertThat(samples)
                    .filteredOn(line -> line.contains("json_parse_failures"))
                    .isNotEmpty()
                    .allMatch(line -> line.endsWith(" 0"));
            assertThat(samples)
                    .filteredOn(line -> line.startsWith("elasticsearch_indices_docs{"))
                    .hasSize(nodes);
            assertThat(samples)
                    .anyMatch(line -> line.matches("elasticsearch_indices_docs_primary\\{.*index=\"books\"} 1"));
            assertThat(Files.readString(log)).doesNotContain("level=warn", "level=error");
        } finally {
            exporter.destroy();
            exporter.waitFor();
        }
    }

    private static int freePort() throws IOException {
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        }
    }
}
