package dev.larch.server.logging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonText;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.cli.Main;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The log of a process of its own, where Larch chooses the backend. */
class ProcessLogTest {
    @TempDir
    Path folder;

    @Test
    void isJsonThroughoutAndFollowsTheLevelsOfTheSettings() throws IOException {
        Process process = start();
        try {
            Eventually.holds(() -> assertThat(messages()).contains(" serves "));
            String address = Pattern.compile("serves (\\S+)")
                    .matcher(messages())
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1);
            TestClient client = new TestClient(URI.create(address));
            client.put("/silenced").ok();
            setLevel(client, "'info'");
            client.put("/heard").ok();
            setLevel(client, "null");
            client.put("/silenced-again").ok();
            assertThat(client.put("/_cluster/settings", "{'transient':{'logger._root':'loud'}}")
                            .status())
                    .isEqualTo(400);
            process.destroy();
            process.onExit().join();
        } finally {
            process.destroyForcibly();
        }
        assertThat(messages())
                .containsSubsequence("Index [heard] was created", "is stopping", "has stopped")
                .doesNotContain("[silenced");
        assertThat(entries()).allSatisfy(entry -> {
            assertThat(entry.string("log.level")).isEqualTo("INFO");
            assertThat(entry.string("node.name")).isEqualTo("oak");
        });
    }

    private Process start() throws IOException {
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "--enable-native-access=ALL-UNNAMED",
                        "--sun-misc-unsafe-memory-access=allow",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "--port=0",
                        "--data=" + folder.resolve("data"),
                        "-Enode.name=oak",
                        "-Elog.format=json",
                        "-Elogger.org.elasticsearch.cluster.metadata=warn")
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
    }

    private static void setLevel(TestClient client, String level) {
        client.put("/_cluster/settings", "{'transient':{'logger.org.elasticsearch.cluster.metadata':" + level + "}}")
                .ok();
    }

    private String messages() {
        return entries().stream().map(entry -> entry.requiredString("message")).collect(Collectors.joining("\n"));
    }

    /** The whole lines, without the JVM's notice of options that it found in the environment. */
    private List<JsonFields> entries() {
        try {
            String text = Files.readString(folder.resolve("log"));
            return text.substring(0, text.lastIndexOf('\n') + 1)
                    .lines()
                    .filter(line -> !line.contains("Picked up "))
                    .map(line -> JsonText.parseObject(line).fields("entry"))
                    .toList();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
