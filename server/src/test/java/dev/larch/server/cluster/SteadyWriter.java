package dev.larch.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

/** Adds one document after another, and requires each write to succeed with a higher sequence number than the last. */
final class SteadyWriter implements AutoCloseable {
    private final AtomicLong written = new AtomicLong();
    private final CompletableFuture<Void> writing;
    private volatile boolean stopped;

    SteadyWriter(TestClient client, String index) {
        writing = CompletableFuture.runAsync(() -> write(client, index), Thread::startVirtualThread);
    }

    private void write(TestClient client, String index) {
        long lastSeqNo = -1;
        long lastTerm = 1;
        while (!stopped) {
            TestClient.Response response = client.post("/" + index + "/_doc", "{'number':" + written + "}")
                    .ok();
            assertThat(response.number("_seq_no")).isGreaterThan(lastSeqNo);
            assertThat(response.number("_primary_term")).isGreaterThanOrEqualTo(lastTerm);
            lastSeqNo = response.number("_seq_no");
            lastTerm = response.number("_primary_term");
            written.incrementAndGet();
        }
    }

    /** Waits for a few more writes. */
    void awaitMore() {
        long before = written.get();
        Eventually.holds(
                () -> assertThat(writing.isDone() || written.get() > before + 5).isTrue());
        writing.getNow(null);
    }

    /** Stops, and returns how many documents were written. */
    long finish() {
        stopped = true;
        writing.join();
        return written.get();
    }

    @Override
    public void close() {
        stopped = true;
    }
}
