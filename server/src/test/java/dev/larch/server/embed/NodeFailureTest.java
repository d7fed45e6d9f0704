package dev.larch.server.embed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.server.TestClient;
import java.io.IOException;
import java.net.ConnectException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What becomes of a node whose master thread dies. */
class NodeFailureTest {
    @TempDir
    Path folder;

    private static void failOnTheMastersThread(Larch larch, Error error) {
        larch.node().cluster().service().changeHere("fail", _ -> {
            throw error;
        });
    }

    @Test
    void anEmbeddedNodeClosesAndTellsItsHost() {
        CompletableFuture<Throwable> told = new CompletableFuture<>();
        Error error = new InternalError("made up");
        try (Larch larch =
                Larch.builder().port(0).data(folder).onFailure(told::complete).start()) {
            new TestClient(larch.uri()).put("/kept/_doc/1", "{}").ok();
            assertThat(larch.failure()).isEmpty();
            assertThatThrownBy(() -> failOnTheMastersThread(larch, error)).hasMessageContaining("made up");
            assertThat(told).succeedsWithin(Duration.ofMinutes(1)).isSameAs(error);
            assertThat(larch.failure()).containsSame(error);
            assertThatThrownBy(
                            () -> new Socket(larch.uri().getHost(), larch.uri().getPort()).close())
                    .isInstanceOf(ConnectException.class);
            try (Larch again = Larch.builder().port(0).data(folder).start()) {
                TestClient client = new TestClient(again.uri());
                client.get("/_cluster/health/kept?wait_for_status=yellow").ok();
                client.get("/kept/_doc/1").ok();
            }
        }
    }

    @Test
    void aChangeThatIsTooLargeFailsAlone() {
        try (Larch larch = Larch.builder().temporary().start()) {
            TestClient client = new TestClient(larch.uri());
            client.put("/before").ok();
            assertThatThrownBy(() -> failOnTheMastersThread(larch, new OutOfMemoryError()))
                    .hasMessageContaining("too little heap");
            client.put("/after").ok();
            assertThat(larch.failure()).isEmpty();
        }
    }

    @Test
    void aStandaloneNodeEndsItsProcess() throws IOException, InterruptedException {
        Path log = folder.resolve("log");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Doomed.class.getName(),
                        folder.resolve("data").toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
            assertThat(process.exitValue()).isEqualTo(70);
            assertThat(Files.readString(log)).contains("An essential thread has died", "larch-master", "made up");
        } finally {
            process.destroyForcibly();
        }
    }

    static final class Doomed {
        public static void main(String[] arguments) {
            Larch larch = Larch.builder()
                    .standalone()
                    .port(0)
                    .data(Path.of(arguments[0]))
                    .start();
            new TestClient(larch.uri()).put("/index");
            try {
                failOnTheMastersThread(larch, new InternalError("made up"));
            } finally {
                new CompletableFuture<Void>().join();
            }
        }
    }
}
