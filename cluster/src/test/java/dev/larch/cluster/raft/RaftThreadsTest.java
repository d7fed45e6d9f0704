package dev.larch.cluster.raft;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.transport.TestNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RaftThreadsTest {
    @TempDir
    Path folder;

    private RaftHost hostOn(TestNode node) {
        return new RaftHost(folder.resolve("groups"), node.calls(), Duration.ofMillis(1500), () -> Long.MAX_VALUE);
    }

    private static Thread threadOf(GroupMember member, String kind) {
        String id = member.identity().id();
        String group = id.substring(id.lastIndexOf('-') + 1).toUpperCase(Locale.ROOT);
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread ->
                        thread.getName().contains(group) && thread.getName().contains(kind))
                .findAny()
                .orElseThrow();
    }

    @Test
    void theEndOfALogWriterIsReported() {
        try (TestNode node = new TestNode("writing", Map.of(), folder);
                RaftHost host = hostOn(node)) {
            CompletableFuture<Throwable> reported = new CompletableFuture<>();
            node.calls().essential().onFailure(reported::complete);
            GroupMember member = host.found(folder.resolve("home"), GroupIdentity.create(0, 0, 1), () -> {});
            threadOf(member, "SegmentedRaftLogWorker").interrupt();
            assertThat(reported.thenApply(Throwable::getMessage))
                    .succeedsWithin(Duration.ofMinutes(1))
                    .asString()
                    .contains("the writer of the replicated log");
        }
    }

    @Test
    void anErrorOfTheLeadersThreadIsReported() {
        try (TestNode node = new TestNode("leading", Map.of(), folder);
                RaftHost host = hostOn(node)) {
            GroupMember member = host.found(folder.resolve("home"), GroupIdentity.create(0, 0, 1), () -> {});
            Thread leader = threadOf(member, "LeaderStateImpl");
            Error error = new OutOfMemoryError("made up");
            leader.getUncaughtExceptionHandler().uncaughtException(leader, error);
            assertThat(node.calls().essential().failure()).isSameAs(error);
        }
    }

    @Test
    void closingAMemberIsNoDeath() {
        try (TestNode node = new TestNode("closing", Map.of(), folder)) {
            try (RaftHost host = hostOn(node)) {
                host.found(folder.resolve("home"), GroupIdentity.create(0, 0, 1), () -> {})
                        .close();
            }
            assertThat(node.calls().essential().failure()).isNull();
        }
    }
}
