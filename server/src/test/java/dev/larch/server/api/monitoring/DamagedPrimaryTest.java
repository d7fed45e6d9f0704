package dev.larch.server.api.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import dev.larch.server.logging.CapturedLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DamagedPrimaryTest {
    @Test
    void theLogAndBothExplanationsNameTheDamage(@TempDir Path data) throws IOException {
        try (Larch larch = Larch.builder().port(0).data(data).start()) {
            TestClient client = new TestClient(larch.uri());
            client.put("/books/_doc/1", "{}").ok();
            client.post("/books/_flush").ok();
        }
        Path commit = commitIn(data);
        Files.writeString(commit, "not a commit of Lucene");
        String file = commit.getFileName().toString();
        try (CapturedLog log = new CapturedLog();
                Larch larch = Larch.builder().port(0).data(data).start()) {
            TestClient client = new TestClient(larch.uri());
            Eventually.holds(() -> {
                TestClient.Response diagnosis = client.get("/_cluster/diagnose");
                assertThat(diagnosis.string("status")).isEqualTo("red");
                assertThat(diagnosis.string("unavailable.0.cause")).isEqualTo("primary_failed");
                assertThat(diagnosis.string("unavailable.0.explanation")).contains(file);
                assertThat(client.get("/_cluster/allocation/explain").string("unavailable.explanation"))
                        .contains(file);
            });
            log.await("The copy of [books][0] on [");
        }
    }

    private static Path commitIn(Path data) throws IOException {
        try (Stream<Path> files = Files.walk(data)) {
            return files.filter(file -> file.getFileName().toString().startsWith("segments_"))
                    .findFirst()
                    .orElseThrow();
        }
    }
}
