package dev.larch.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Unmodified clients and tools from Debian and npm, which {@code .ci/run} installs. */
@Tag("system")
class SystemClientsIT {
    private static final Path CLIENTS = Path.of("src/test/clients").toAbsolutePath();

    @TempDir
    static Path folder;

    private static RunningServer server;
    private static int oldPort;

    @BeforeAll
    static void start() throws IOException {
        oldPort = RunningServer.freePort();
        server = RunningServer.start(folder, "-E", "compatibility.ports=" + oldPort + ":2.4");
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Test
    void pythonWithItsHelpers() {
        Installation.run(CLIENTS, "/usr/bin/python3", "helpers.py", server.uri().toString())
                .succeeded();
    }

    @ParameterizedTest
    @ValueSource(strings = {"client7", "client8"})
    void npmOfficial(String name) {
        Installation.run(CLIENTS, "node", "official.js", name, server.uri().toString())
                .succeeded();
    }

    @Test
    void npmLegacyOnTheOldPort() {
        Installation.run(CLIENTS, "node", "legacy.js", "http://127.0.0.1:" + oldPort)
                .succeeded();
    }

    @Test
    void elasticdumpOutAndBackIn() {
        server.call("PUT", "/dumped", "{'mappings': {'properties': {'kind': {'type': 'keyword'}}}}");
        server.call("POST", "/dumped/_bulk?refresh=true", "{'index': {}}\n{'kind': 'Larch'}\n".repeat(250));
        String elasticdump = CLIENTS.resolve("node_modules/.bin/elasticdump").toString();
        for (String type : List.of("mapping", "data")) {
            String file = type + ".json";
            Installation.run(
                            folder,
                            elasticdump,
                            "--type=" + type,
                            "--input=" + server.uri() + "/dumped",
                            "--output=" + file)
                    .succeeded();
            Installation.run(
                            folder,
                            elasticdump,
                            "--type=" + type,
                            "--input=" + file,
                            "--output=" + server.uri() + "/restored")
                    .succeeded();
        }
        assertThat(server.count("restored", "kind:Larch")).isEqualTo(250);
        assertThat(server.count("restored", "kind:larch")).isZero();
    }

    @Test
    void curatorDeletesOldIndices() throws IOException {
        server.call("PUT", "/dated-2001.01.01", "");
        server.call("PUT", "/dated-2099.01.01", "");
        Files.writeString(
                folder.resolve("curator.yml"),
                "client: {hosts: [127.0.0.1], port: " + server.uri().getPort() + "}");
        Files.writeString(folder.resolve("actions.yml"), """
                actions:
                  1:
                    action: delete_indices
                    filters:
                      - {filtertype: pattern, kind: prefix, value: dated-}
                      - {filtertype: age, source: name, direction: older, timestring: '%Y.%m.%d', unit: days, unit_count: 30}
                """);
        Installation.run(folder, "curator", "--config", "curator.yml", "actions.yml")
                .succeeded();
        assertThat(server.call("GET", "/dated-*", "").keys()).containsExactly("dated-2099.01.01");
    }

    @Test
    void rsyslogShipsAFile() throws IOException {
        Files.writeString(folder.resolve("input.log"), "a \"quoted\" larch line\n".repeat(300));
        Files.writeString(folder.resolve("rsyslog.conf"), """
                global(workDirectory="%1$s")
                module(load="imfile")
                module(load="omelasticsearch")
                input(type="imfile" file="%1$s/input.log" tag="orchard")
                action(type="omelasticsearch" server="127.0.0.1" serverport="%2$d" searchIndex="syslog" bulkmode="on")
                """.formatted(
                        folder, server.uri().getPort()));
        List<String> words =
                List.of("/usr/sbin/rsyslogd", "-n", "-f", folder + "/rsyslog.conf", "-i", folder + "/rsyslog.pid");
        Process rsyslog = Installation.command(folder, Map.of(), words)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            RunningServer.await(() -> !rsyslog.isAlive() || server.count("syslog", "message:quoted") == 300);
            assertThat(server.count("syslog", "message:quoted")).isEqualTo(300);
        } finally {
            rsyslog.destroyForcibly().onExit().join();
        }
    }
}
