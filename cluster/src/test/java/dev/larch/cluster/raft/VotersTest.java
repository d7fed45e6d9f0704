package dev.larch.cluster.raft;

import static dev.larch.cluster.group.TestGroup.NODES;
import static dev.larch.cluster.group.TestGroup.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.consensus.EntryBudget;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.group.GroupMember;
import dev.larch.cluster.group.ReplicatedLog;
import dev.larch.cluster.group.Voters;
import dev.larch.cluster.log.ListMachine;
import dev.larch.cluster.log.SharedLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.ratis.proto.RaftProtos.AppendEntriesRequestProto;
import org.apache.ratis.proto.RaftProtos.RequestVoteRequestProto;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who votes in a group of two copies and a witness, and what their logs hold. */
@Tag("slow")
class VotersTest {
    private static final int BUDGET = 40;

    private final ListMachine machine = new ListMachine();
    private RatisTestGroup group;

    @BeforeEach
    void found(@TempDir Path folder) {
        group = new RatisTestGroup(folder, Duration.ofMillis(600), new EntryBudget(BUDGET));
    }

    @AfterEach
    void stop() {
        group.close();
    }

    @Test
    void aWitnessThatHasLostConfirmedEntriesVotesAgainOnlyOnceItHasThem() throws IOException {
        group.addTheOthers();
        group.stop(1);
        Path segment;
        int before;
        try (ReplicatedLog<String, Integer> log = lead(0)) {
            append(log, "first");
            segment = group.files(2).segments().getLast().file();
            before = Segment.named(segment).read(_ -> {}).bytes();
            append(log, "second");
        }
        group.stop(0, 2);
        Files.write(segment, Arrays.copyOf(Files.readAllBytes(segment), before));

        group.open(1);
        assertThatThrownBy(() -> group.open(2)).hasMessageContaining("it must reach entry");
        assertThat(group.tryToJoin(2)).isFalse();

        group.open(0);
        group.join(2);
        MemberGate gate = group.gate(2);
        assertThatThrownBy(() -> gate.vote(RequestVoteRequestProto.getDefaultInstance()))
                .hasMessageContaining("does not vote until it has caught up");
        assertThatThrownBy(() -> gate.append(
                        AppendEntriesRequestProto.newBuilder().setLeaderTerm(1).build()))
                .hasMessageContaining("term 1 was over");
        group.changeVoters(Voters.WITH_DATA, Voters.WITH_DATA, Voters.WITNESS);
        until(group.member(2)::isVoting);

        group.stop(1);
        assertThat(entriesOf(0)).containsSubsequence("first", "second");
    }

    @Test
    void anUnconfirmedTailThatANewLeaderOverrulesIsNoDamage() throws IOException {
        group.addTheOthers();
        try (ReplicatedLog<String, Integer> log = lead(0)) {
            append(log, "kept");

            group.stop(1);
            CompletableFuture<?> stopping = CompletableFuture.runAsync(() -> group.stop(2));
            until(() -> !group.seesRunning(0, 2));
            IntStream.range(0, 20).forEach(number -> log.appendAsync("tail-" + number));
            stopping.join();
            until(() -> group.flushedIndex(0) == group.consensus(0).last().index());
        }
        long tailEnd = group.consensus(0).last().index();
        group.stop(0);
        // A follower of the old leader would have promised the whole tail.
        Path root = group.files(0).root();
        Files.write(Promises.file(root), Promises.read(root).withIndex(tailEnd).toBytes());
        group.open(1);
        group.open(2);
        group.makeLeader(1);

        group.open(0);
        until(() ->
                group.consensus(0).last().term() == group.consensus(1).last().term());
        group.stop(0);
        group.open(0);

        assertThat(entriesOf(0)).containsExactly("kept");
    }

    @Test
    void membersThatNeverHeardOfTheirAdmissionStillVote() throws IOException {
        group.addTheOthers();
        group.stop(0, 1, 2);
        for (int node : List.of(1, 2)) {
            keepOnlyTheFirstEntry(group.files(node));
        }

        IntStream.range(0, 3).forEach(group::open);

        try (ReplicatedLog<String, Integer> log = lead(0)) {
            append(log, "written");
        }
        assertThat(machine.entries()).contains("written");
    }

    @Test
    void aMemberThatCaughtUpInAFailedChangeIsAddedToAnIdleGroup() {
        group.addPretender("dying-node");
        group.join(1);
        assertThat(group.member(0).voters().change(Map.of(NODES.get(0), 1, NODES.get(1), 1, "dying-node", 0)))
                .isFalse();

        group.changeVoters(Voters.WITH_DATA, Voters.WITH_DATA);

        assertThat(entriesOf(0)).isEmpty();
    }

    @Test
    void whileACopyIsAwayTheOthersKeepItsEntriesOnlyWithinTheirBudget() {
        group.addTheOthers();
        group.stop(1);
        GroupMember copy = group.member(0);
        GroupMember witness = group.member(2);
        try (ReplicatedLog<String, Integer> log = lead(0)) {
            appendMany(log, BUDGET / 2 + 1);
            assertThat(copy.needsCheckpoint()).isTrue();
            log.checkpoint();
            assertThat(copy.needsCheckpoint()).isFalse();
            assertThat(group.entries(0)).isGreaterThan(BUDGET / 2);

            appendMany(log, BUDGET);
            log.checkpoint();
            assertThat(group.entries(0)).isLessThan(BUDGET / 2);
            until(() -> group.entries(2) > BUDGET * 3 / 2);
            witness.trimAsWitness();
            assertThat(group.entries(2)).isGreaterThan(BUDGET);

            appendMany(log, 2 * BUDGET);
            until(() -> group.entries(2) > 3 * BUDGET);
            until(() -> {
                witness.trimAsWitness();
                return group.entries(2) <= 3 * BUDGET;
            });
        }
        group.stop(2);
        group.open(2);
        assertThat(group.member(2).isRunning()).isTrue();
    }

    private static void keepOnlyTheFirstEntry(GroupFolder files) throws IOException {
        List<Segment> segments = files.segments();
        byte[] bytes = Files.readAllBytes(segments.getFirst().file());
        int headerAndFraming = 8 + 1 + Integer.BYTES;
        segments.forEach(segment -> DurableFiles.delete(segment.file()));
        Files.write(files.logFolder().resolve("log_inprogress_0"), Arrays.copyOf(bytes, headerAndFraming + bytes[8]));
        DurableFiles.delete(files.logFolder().resolve(GroupFolder.VOTERS_FILE));
        Files.write(
                Promises.file(files.root()),
                Promises.read(files.root()).withIndex(0).toBytes());
    }

    private ReplicatedLog<String, Integer> lead(int node) {
        ReplicatedLog<String, Integer> log = group.member(node).attach(machine, _ -> {});
        group.makeLeader(node);
        return log;
    }

    /** A busy machine can cost the leader its term, so an entry may take several attempts. */
    private static void append(ReplicatedLog<String, Integer> log, String entry) {
        until(() -> log.appendAsync(entry, log.leadingTerm(), SharedLog.NO_TAG)
                .handle((_, failure) -> failure == null)
                .join());
    }

    private void appendMany(ReplicatedLog<String, Integer> log, int count) {
        int wanted = machine.entries().size() + count;
        until(() -> {
            CompletableFuture<?>[] results = IntStream.range(machine.entries().size(), wanted)
                    .mapToObj(number -> log.appendAsync("entry-" + number).exceptionally(_ -> 0))
                    .toArray(CompletableFuture<?>[]::new);
            CompletableFuture.allOf(results).join();
            return machine.entries().size() >= wanted;
        });
    }

    private List<String> entriesOf(int node) {
        ListMachine reader = new ListMachine();
        try (ReplicatedLog<String, Integer> log = group.member(node).attach(reader, _ -> {})) {
            until(() -> group.findsReadIndex(node));
            log.awaitCurrent();
        }
        return reader.entries();
    }
}
