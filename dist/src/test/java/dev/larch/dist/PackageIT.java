package dev.larch.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.text.Versions;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher and the package, as an operator meets them. */
class PackageIT {
    private static final int ENDED_BY_SIGTERM = 143;

    @TempDir
    Path folder;

    @Test
    void runsThroughASymlinkAndStopsCleanly() throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("larch"), Installation.LAUNCHER);
        Files.writeString(
                Files.createDirectory(folder.resolve("config")).resolve("larch.yml"),
                "node.name:\ncluster.name: orchard\n");
        try (RunningServer server = new RunningServer(link, folder, Map.of("LARCH_JAVA_OPTS", "-Xmx300m -Dunused=1"))) {
            assertThat(server.process().info().command())
                    .hasValueSatisfying(path -> assertThat(path).endsWith("java"));
            assertThat(server.call("GET", "/", "").toString()).contains("orchard");
            server.call("PUT", "/notes/_doc/1", "{'text': 'kept'}");
            server.process().destroy();
            assertThat(server.process().onExit().join().exitValue()).isEqualTo(ENDED_BY_SIGTERM);
            assertThat(server.log()).doesNotContain("WARN", "could not make the cache");
        }
        try (RunningServer server = RunningServer.start(folder, "--data", "data")) {
            assertThat(server.count("notes", "kept")).isOne();
        }
    }

    @Test
    void whatStopsAStartTakesOneLine() throws IOException {
        try (RunningServer running = RunningServer.start(folder);
                ServerSocket busy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertOneLine("data", "--port", "0");
            assertOneLine("cannot listen on", "--data", "other", "--port", String.valueOf(busy.getLocalPort()));
            assertOneLine("unknown setting [http.prot]", "--port", "0", "-E", "http.prot=1");
            assertOneLine("--colour", "--colour");
            assertOneLine("no config file", "--config", "absent.yml");
        }
    }

    @Test
    void helpAndVersion() {
        assertThat(Installation.larch(folder, "--version").succeeded()).startsWith("Larch " + Versions.LARCH);
        assertThat(Installation.larch(folder, "--help").succeeded()).contains("--port", "import", "cluster", "user");
    }

    @Test
    void usersAndTlsAreSetUpFromTheCommandLine() throws IOException {
        String setUp = """
                mkdir config && cd config
                openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out certificate.pem -days 2 \
                  -subj /CN=larch -addext subjectAltName=IP:127.0.0.1
                printf 'xpack.security.http.ssl: {enabled: true, certificate: certificate.pem, key: key.pem}' > larch.yml
                cd .. && echo 'a long password' | "$0" user add ada --superuser && "$0" user key shipper --write 'logs-*' > key
                """;
        Installation.run(folder, "sh", "-ec", setUp, Installation.LAUNCHER.toString())
                .succeeded();
        assertThat(Installation.larch(folder, "user", "list").succeeded()).contains("ada\tuser", "shipper\tkey");
        assertThat(folder.resolve("config/users.json")).content().doesNotContain("a long password");
        assertThat(Files.getPosixFilePermissions(folder.resolve("config/users.json")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
        try (RunningServer server = RunningServer.start(folder)) {
            String statuses = """
                    ask() { curl -s --noproxy '*' --cacert config/certificate.pem -o /dev/null -w '%{http_code} ' "$@"; }
                    ask "$0"; ask -u 'ada:a long password' "$0/_cluster/health"
                    ask -H "Authorization: ApiKey $(cat key)" "$0"; ask -H "Authorization: ApiKey $(cat key)" "$0/_cluster/health"
                    """;
            assertThat(Installation.run(
                                    folder, "sh", "-c", statuses, server.uri().toString())
                            .output())
                    .isEqualTo("401 200 200 403 ");
        }
    }

    private void assertOneLine(String expected, String... arguments) {
        Installation.Outcome outcome = Installation.larch(folder, arguments);
        assertThat(outcome.status()).isNotZero();
        assertThat(outcome.output()).hasLineCount(1).startsWith("larch: ").contains(expected);
    }
}
