package dev.larch.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A node with little heap refuses what it cannot take, and goes on serving. */
class SmallHeapIT {
    private static final int CLIENTS = 200;
    private static final int DOCUMENTS_PER_BULK = 5000;

    @TempDir
    Path folder;

    @Test
    void overloadIsRefusedAndHealthStillAnswers() throws IOException {
        try (RunningServer server =
                        new RunningServer(Installation.LAUNCHER, folder, Map.of("LARCH_JAVA_OPTS", "-Xmx256m"));
                ExecutorService clients = Executors.newVirtualThreadPerTaskExecutor()) {
            assertThat(server.send("PUT", "/load/_doc/1", "{'text': '" + "a".repeat(60 << 20) + "'}")
                            .statusCode())
                    .isEqualTo(413);
            server.call("PUT", "/load", "");
            String bulk = ("{'index': {}}\n{'text': '" + "some words ".repeat(15) + "'}\n").repeat(DOCUMENTS_PER_BULK);
            List<CompletableFuture<Integer>> statuses = IntStream.range(0, CLIENTS)
                    .mapToObj(_ -> CompletableFuture.supplyAsync(
                            () -> server.send("POST", "/load/_bulk", bulk).statusCode(), clients))
                    .toList();
            server.call("GET", "/_cluster/health", "");
            List<Integer> answered =
                    statuses.stream().map(CompletableFuture::join).toList();
            assertThat(answered).isSubsetOf(200, 429).contains(200);
            long accepted = answered.stream().filter(status -> status == 200).count();
            assertThat(server.count("load", "*")).isEqualTo(accepted * DOCUMENTS_PER_BULK);
            assertThat(server.log()).doesNotContain("OutOfMemoryError");
        }
    }
}
