package dev.larch.cluster.consensus;

import static dev.larch.cluster.group.TestGroup.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Settings;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What every {@link ConsensusGroup} must do. An implementation's test extends this. It runs in real time, where a busy
 * machine can cost a leader its term, so it repeats a step until that has worked.
 */
public abstract class ConsensusGroupContract {
    protected static final Duration ELECTION_TIMEOUT = Duration.ofMillis(600);

    private static final String FIRST = "first";
    private static final String SECOND = "second";
    private static final String THIRD = "third";
    private static final Map<String, Integer> EQUALS = Map.of(FIRST, 1, SECOND, 1, THIRD, 1);

    protected final CuttableLinks links = new CuttableLinks();

    private final String group = UUID.randomUUID().toString();
    private final ThreadPools pools = new ThreadPools(Settings.EMPTY);
    private final Map<String, ConsensusGroups> nodes = new ConcurrentHashMap<>();
    private final Map<String, ConsensusGroup> members = new ConcurrentHashMap<>();
    private final AtomicLong serials = new AtomicLong();
    private final AtomicLong changes = new AtomicLong();

    @TempDir
    private Path folder;

    /** Begins a run of the node, whose messages go over {@link #links}. */
    protected abstract ConsensusGroups open(Path groupsFolder, NodeCalls calls);

    @BeforeEach
    void foundOnTheFirstNode() {
        EQUALS.keySet().forEach(this::startNode);
        run(FIRST, nodes.get(FIRST).found(group, 1, changes::incrementAndGet)).campaign(0);
        until(() -> member(FIRST).readyTerm() > 0);
    }

    @AfterEach
    void stopAll() {
        try (ExecutorService closing = Executors.newCachedThreadPool()) {
            nodes.values().forEach(node -> closing.execute(node::close));
        }
        pools.close();
    }

    @Test
    void aSoleVoterCommitsInOrderAndKnowsItsOwnFrames() {
        Frames frames = attach(FIRST);
        String largest = "x".repeat(ConsensusGroup.LARGEST_FRAME_BYTES);
        assertThat(member(FIRST).append(bytes("a"), 7, () -> {})).isTrue();
        assertThat(member(FIRST).append(bytes(largest), ConsensusGroup.NO_SERIAL, () -> {}))
                .isTrue();
        until(() -> member(FIRST).appliedIndex() == 2 && changes.get() > 0);
        assertThat(frames.texts).containsExactly("a", largest);
        assertThat(frames.serials).containsExactly(ConsensusGroup.NO_SERIAL, 7L, ConsensusGroup.NO_SERIAL);
        assertThat(member(FIRST).last()).isEqualTo(new LogPoint(1, 2));
        assertThat(member(FIRST).configuration()).isEqualTo(new Configuration(Map.of(FIRST, 1), Map.of(), 0));
        assertThat(member(FIRST).bytesSinceTrim()).isGreaterThan(largest.length());
        assertThat(member(FIRST).sizeInBytes()).isGreaterThan(largest.length());

        member(FIRST).detach(frames);
        commit(FIRST, "unread");
        assertThat(frames.texts).hasSize(2);
        assertThat(member(FIRST).isAttached()).isFalse();
    }

    @Test
    void whatIsCommittedOutlivesTheNodeButNotItsFolder() {
        commit(FIRST, "kept");
        nodes.get(FIRST).close();
        assertThat(member(FIRST).isRunning()).isFalse();
        assertThat(member(FIRST).append(bytes("late"), 99, () -> {})).isFalse();
        startNode(FIRST);
        Frames salvaged = new Frames();
        assertThat(nodes.get(FIRST).salvage(group, salvaged::read)).isEqualTo(1);
        assertThat(salvaged.texts).containsExactly("kept");

        reopen(FIRST);
        until(() -> member(FIRST).readyTerm() > 1);
        Frames frames = attach(FIRST);
        assertThat(frames.texts).containsExactly("kept");
        assertThat(frames.serials).containsOnly(ConsensusGroup.NO_SERIAL);

        member(FIRST).close();
        assertThat(nodes.get(FIRST).stored()).contains(group);
        DurableFiles.delete(folder.resolve(FIRST).resolve(group));
        assertThatThrownBy(() -> reopen(FIRST))
                .isInstanceOfSatisfying(
                        LarchException.class,
                        failure -> assertThat(failure.code()).isEqualTo(ErrorCode.TRANSLOG_CORRUPTED));
    }

    @Test
    void newcomersGetTheLogAndOnlyTheLeaderAppends() {
        commit(FIRST, "before");
        assertThat(change(FIRST, Map.of(FIRST, 1, "absent", 1))).isFalse();
        addTheOthers(Map.of(FIRST, 1, SECOND, 0, THIRD, 0));
        long index = commit(FIRST, "after");
        for (String follower : List.of(SECOND, THIRD)) {
            Frames frames = attach(follower);
            until(() -> frames.texts.contains("after")
                    && FIRST.equals(member(follower).leaderId()));
            assertThat(frames.texts).startsWith("before", "after");
            assertThat(frames.serials).containsOnly(ConsensusGroup.NO_SERIAL);
            assertThat(member(follower).configuration().current()).containsOnlyKeys(FIRST, SECOND, THIRD);
            assertThat(member(follower).append(bytes("refused"), 1, () -> {})).isFalse();
            until(() -> member(FIRST).follower(follower).syncedIndex() >= index);
            until(() -> member(SECOND).committedByMember().getOrDefault(follower, -1L) >= index);
        }
    }

    @Test
    void anEntryOfALeaderThatIsCutOffIsInDoubtAndThenReplaced() {
        addTheOthers(EQUALS);
        CompletableFuture<Boolean> doubted = appendInVain(() -> links.cutOff(FIRST));
        String successor = awaitLeader(SECOND, THIRD);
        commit(successor, "instead");
        assertThat(doubted).succeedsWithin(Duration.ofMinutes(1));
        links.mend(FIRST);
        Frames frames = attach(FIRST);
        until(() -> frames.texts.contains("instead"));
        assertThat(frames.texts).doesNotContain("in doubt");
    }

    @Test
    void anEntryInDoubtIsCommittedIfItsHolderLeadsAgain() {
        addTheOthers(EQUALS);
        CompletableFuture<Boolean> doubted =
                appendInVain(() -> List.of(SECOND, THIRD).forEach(links::cutOff));
        assertThat(doubted).succeedsWithin(Duration.ofMinutes(1));
        Frames frames = attach(FIRST);
        assertThat(frames.texts).doesNotContain("in doubt");
        links.mend(SECOND);
        until(() -> frames.texts.contains("in doubt"));
    }

    @Test
    void aFollowerThatLacksTrimmedEntriesSkipsAhead() {
        addTheOthers(Map.of(FIRST, 1, SECOND, 0, THIRD, 0));
        Frames lagging = attach(THIRD);
        links.cutOff(THIRD);
        for (int number = 0; number < 12; number++) {
            commit(FIRST, "x".repeat(ConsensusGroup.LARGEST_FRAME_BYTES));
        }
        long trimmed = commit(FIRST, "trimmed");
        member(FIRST).trimTo(trimmed);
        assertThat(member(FIRST).trimmedIndex()).isEqualTo(trimmed);
        assertThatThrownBy(() -> attach(FIRST)).hasMessageContaining("no longer has entry");
        commit(FIRST, "kept");

        links.mend(THIRD);
        assertThat(lagging.leftBehind).succeedsWithin(Duration.ofMinutes(1));
        assertThat(member(THIRD).isAttached()).isFalse();
        assertThat(member(THIRD).trimmedIndex()).isEqualTo(trimmed);
        Frames rest = new Frames();
        member(THIRD).attach(rest, trimmed);
        until(() -> rest.texts.contains("kept"));
    }

    @Test
    void aLeaderHandsOverOnRequestAndToAHigherPriority() {
        addTheOthers(EQUALS);
        makeLeader(SECOND);
        long term = member(SECOND).term();
        Map<String, Integer> preferringThird = Map.of(FIRST, 0, SECOND, 0, THIRD, 1);
        until(() -> change(awaitLeader(FIRST, SECOND, THIRD), preferringThird));
        until(() -> member(THIRD).readyTerm() > term);
    }

    @Test
    void aRemovedVoterStopsAndNoLongerCounts() {
        addTheOthers(EQUALS);
        until(() -> {
            makeLeader(FIRST);
            return change(FIRST, Map.of(FIRST, 1, SECOND, 0));
        });
        until(() -> !member(THIRD).isRunning());
        commit(FIRST, "by two");
        assertThat(member(FIRST).configuration().all()).containsExactly(FIRST, SECOND);
    }

    @Test
    void aMemberThatStartedOverDoesNotVoteBeforeItHasCaughtUp() {
        addTheOthers(Map.of(FIRST, 1, SECOND, 1, THIRD, 0));
        links.cutOff(SECOND);
        LogPoint promised = new LogPoint(member(FIRST).term(), commit(FIRST, "on two"));
        links.cutOff(FIRST);
        member(THIRD).close();
        nodes.get(THIRD).delete(group);
        assertThat(nodes.get(THIRD).stored()).doesNotContain(group);
        run(THIRD, nodes.get(THIRD).startOver(group, promised, () -> {}));
        links.mend(SECOND);
        member(SECOND).campaign(member(SECOND).term());
        Futures.sleep(ELECTION_TIMEOUT.multipliedBy(3));
        assertThat(member(SECOND).isLeader()).isFalse();

        links.mend(FIRST);
        Frames frames = attach(SECOND);
        until(() -> frames.texts.contains("on two"));
    }

    private void startNode(String nodeId) {
        nodes.put(nodeId, open(folder.resolve(nodeId), links.addNode(nodeId, pools)));
    }

    private ConsensusGroup run(String nodeId, ConsensusGroup member) {
        members.put(nodeId, member);
        member.connect();
        return member;
    }

    private void reopen(String nodeId) {
        run(nodeId, nodes.get(nodeId).open(group, false, () -> {}));
    }

    private ConsensusGroup member(String nodeId) {
        return members.get(nodeId);
    }

    private void addTheOthers(Map<String, Integer> priorities) {
        LogPoint released =
                new LogPoint(member(FIRST).term(), member(FIRST).configuration().index());
        List.of(SECOND, THIRD).forEach(node -> run(node, nodes.get(node).startOver(group, released, () -> {})));
        until(() -> {
            String leader = awaitLeader(FIRST, SECOND, THIRD);
            // A newcomer counts as caught up only once it has taken an entry during the change.
            member(leader).append(new byte[0], ConsensusGroup.NO_SERIAL, () -> {});
            return change(leader, priorities);
        });
        until(() -> members.values().stream()
                .allMatch(member -> member.configuration().previous().isEmpty()
                        && member.configuration().current().equals(priorities)));
    }

    private boolean change(String leader, Map<String, Integer> priorities) {
        return member(leader)
                .changeVoters(priorities)
                .exceptionally(_ -> false)
                .completeOnTimeout(false, 20, TimeUnit.SECONDS)
                .join();
    }

    private String awaitLeader(String... candidates) {
        List<String> leaders = new ArrayList<>();
        until(() -> leaders.addAll(List.of(candidates).stream()
                .filter(node -> member(node).readyTerm() > 0)
                .toList()));
        return leaders.getFirst();
    }

    private void makeLeader(String nodeId) {
        until(() -> {
            members.forEach((other, member) -> {
                if (!other.equals(nodeId) && member.readyTerm() > 0) {
                    member.handOver(nodeId, Duration.ofSeconds(3));
                }
            });
            return member(nodeId).readyTerm() > 0;
        });
    }

    /** Returns an index at or after that of the frame, which may be logged more than once. */
    private long commit(String leader, String text) {
        ConsensusGroup member = member(leader);
        AtomicLong index = new AtomicLong();
        until(() -> {
            makeLeader(leader);
            long term = member.readyTerm();
            if (term == 0 || !member.append(bytes(text), serials.incrementAndGet() + 100, () -> {})) {
                return false;
            }
            index.set(member.last().index());
            until(() -> member.appliedIndex() >= index.get() || member.readyTerm() != term);
            return member.readyTerm() == term;
        });
        return index.get();
    }

    /** Has the first node take a frame while it wrongly believes that it leads a majority. Completes on its doubt. */
    private CompletableFuture<Boolean> appendInVain(Runnable cut) {
        CompletableFuture<Boolean> doubted = new CompletableFuture<>();
        until(() -> {
            EQUALS.keySet().forEach(links::mend);
            commit(FIRST, "acknowledged");
            cut.run();
            return member(FIRST).append(bytes("in doubt"), ConsensusGroup.NO_SERIAL, () -> doubted.complete(true));
        });
        return doubted;
    }

    private Frames attach(String nodeId) {
        Frames frames = new Frames();
        member(nodeId).attach(frames, ConsensusGroup.NO_INDEX);
        return frames;
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    /** Notes the serials of all entries, and the text of the frames that have some. */
    private static final class Frames implements LogReader {
        private final List<String> texts = new CopyOnWriteArrayList<>();
        private final List<Long> serials = new CopyOnWriteArrayList<>();
        private final CompletableFuture<Boolean> leftBehind = new CompletableFuture<>();

        @Override
        public void read(Logged entry) {
            serials.add(entry.serial());
            if (entry.frame() != null && entry.frame().hasRemaining()) {
                texts.add(StandardCharsets.UTF_8.decode(entry.frame()).toString());
            }
        }

        @Override
        public void leftBehind() {
            leftBehind.complete(true);
        }
    }
}
