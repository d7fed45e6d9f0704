package dev.larch.cluster.raft;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.group.TestGroup;
import dev.larch.cluster.transport.TestNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class RaftThreadsTest {
    @TempDir
    Path folder;

    private final String id = UUID.randomUUID().toString();

    private RatisGroups groupsOn(TestNode node) {
        return new RatisGroups(folder.resolve("groups"), node.calls(), Duration.ofMillis(1500));
    }

    private ConsensusGroup lead(RatisGroups groups) {
        ConsensusGroup member = groups.found(id, 1, () -> {});
        member.connect();
        member.campaign(0);
        TestGroup.until(() -> member.readyTerm() > 0);
        return member;
    }

    private Thread threadOf(String kind) {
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
                RatisGroups groups = groupsOn(node)) {
            CompletableFuture<Throwable> reported = new CompletableFuture<>();
            node.calls().essential().onFailure(reported::complete);
            lead(groups);
            threadOf("SegmentedRaftLogWorker").interrupt();
            assertThat(reported.thenApply(Throwable::getMessage))
                    .succeedsWithin(Duration.ofMinutes(1))
                    .asString()
                    .contains("the writer of the replicated log");
        }
    }

    @Test
    void anErrorOfTheLeadersThreadIsReported() {
        try (TestNode node = new TestNode("leading", Map.of(), folder);
                RatisGroups groups = groupsOn(node)) {
            lead(groups);
            Thread leader = threadOf("LeaderStateImpl");
            Error error = new OutOfMemoryError("made up");
            leader.getUncaughtExceptionHandler().uncaughtException(leader, error);
            assertThat(node.calls().essential().failure()).isSameAs(error);
        }
    }

    @Test
    void closingAMemberIsNoDeath() {
        try (TestNode node = new TestNode("closing", Map.of(), folder)) {
            try (RatisGroups groups = groupsOn(node)) {
                lead(groups).close();
            }
            assertThat(node.calls().essential().failure()).isNull();
        }
    }
}
