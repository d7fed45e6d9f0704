package dev.larch.cluster.raft;

import static dev.larch.cluster.group.TestGroup.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.consensus.EntryBudget;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.group.GroupFile;
import dev.larch.cluster.group.ReplicatedLog;
import dev.larch.cluster.log.ListMachine;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** The files of a stopped member that has trimmed one segment, closed another and has a third open. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("slow")
class LogInspectionTest {
    private static final List<String> ENTRIES = List.of("trimmed", "closed-1", "closed-2", "open-1", "open-2");

    private final Map<Path, byte[]> written = new HashMap<>();
    private RatisTestGroup group;
    private GroupFolder files;
    private ListMachine machine = new ListMachine();
    private Path closed;
    private Path open;

    @BeforeAll
    void writeThreeTerms(@TempDir Path folder) throws IOException {
        group = new RatisTestGroup(folder, Duration.ofMillis(600), new EntryBudget(1_000_000));
        files = group.files(0);
        try (ReplicatedLog<String, Integer> log = attach()) {
            log.append(ENTRIES.getFirst());
            until(() -> {
                log.checkpoint();
                return group.entries(0) == 0;
            });
        }
        group.stop(0);
        runTerm(ENTRIES.subList(1, 3));
        runTerm(ENTRIES.subList(3, 5));
        List<Segment> segments = files.segments();
        closed = segments.get(segments.size() - 2).file();
        open = segments.getLast().file();
        try (Stream<Path> all = Files.walk(group.home(0))) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                written.put(file, Files.readAllBytes(file));
            }
        }
    }

    @BeforeEach
    void restoreTheFiles() throws IOException {
        DurableFiles.delete(files.root());
        for (Map.Entry<Path, byte[]> file : written.entrySet()) {
            Files.createDirectories(file.getKey().getParent());
            Files.write(file.getKey(), file.getValue());
        }
    }

    @AfterAll
    void stop() {
        group.close();
    }

    @Test
    void everyFlippedBitAndEveryCutOfASegmentIsDamage() throws IOException {
        for (Path file : List.of(closed, open, Promises.file(files.root()))) {
            byte[] whole = Files.readAllBytes(file);
            for (int position = 0; position < whole.length; position++) {
                Files.write(file, flipped(whole, position));
                assertDamaged(file + " flipped at " + position);
                Files.write(file, Arrays.copyOf(whole, position));
                assertDamaged(file + " cut at " + position);
            }
            Files.delete(file);
            assertDamaged(file + " deleted");
            Files.write(file, whole);
        }
        assertThat(runTerm(List.of())).isEqualTo(ENTRIES);
    }

    @Test
    void aForgottenTermVoteOrVoterIsDamage() throws IOException {
        Path vote = files.logFolder().resolve(GroupFolder.VOTE_FILE);
        String whole = Files.readString(vote);
        long term = files.readVote().term();
        for (String altered : List.of(
                "",
                whole.replace("term=" + term, "term=" + (term - 1)),
                whole.replace("term=", "term=x"),
                whole.replace("member-0", "member-1"),
                whole.replace("member-0", ""),
                whole.replace("votedFor", "votedFos"))) {
            Files.writeString(vote, altered);
            assertDamaged(altered);
        }
        Files.delete(vote);
        assertDamaged("no vote");
        Files.writeString(vote, whole);

        Path voters = files.logFolder().resolve(GroupFolder.VOTERS_FILE);
        byte[] named = Files.readAllBytes(voters);
        for (int position = 0; position < named.length; position++) {
            Files.write(voters, flipped(named, position));
            assertDamaged("voters flipped at " + position);
        }
        Files.delete(voters);
        assertDamaged("no voters");
    }

    @Test
    void aMissingMarkOrFolderIsDamage() {
        DurableFiles.delete(files.root().resolve("sm"));
        assertDamaged("no mark");
        DurableFiles.delete(files.root());
        assertThatThrownBy(() -> group.open(0)).hasMessageContaining("folder is missing");
    }

    @Test
    void aLostGroupFileDoesNotPassForAMembershipThatEnded() throws IOException {
        Path home = group.home(0);
        Files.delete(home.resolve("group.json"));
        assertThatThrownBy(() -> GroupFile.read(home)).hasMessageContaining("has lost its group.json");
        GroupFile.delete(home);
        assertThat(GroupFile.read(home)).isNull();
    }

    @Test
    void aFlippedBitInTheGroupFileIsNoticedOrChangesNothing() throws IOException {
        Path file = group.home(0).resolve("group.json");
        GroupFile stored = GroupFile.read(group.home(0));
        byte[] whole = Files.readAllBytes(file);
        int noticed = 0;
        for (int position = 0; position < whole.length; position++) {
            Files.write(file, flipped(whole, position));
            try {
                assertThat(GroupFile.read(group.home(0))).isEqualTo(stored);
            } catch (LarchException _) {
                noticed++;
            }
        }
        assertThat(noticed).isGreaterThan(whole.length * 9 / 10);
    }

    @Test
    void whateverACrashLeavesBeyondThePromisesIsDropped() throws IOException {
        byte[] holeThenData = {0, 0, 0, 0, 40, 8, 3, 16, 9, 0, 0, 77};
        Files.write(open, holeThenData, StandardOpenOption.APPEND);
        Files.write(files.logFolder().resolve("log_inprogress_90"), new byte[100]);

        assertThat(runTerm(List.of("after")))
                .startsWith(ENTRIES.toArray(String[]::new))
                .hasSize(6);
        assertThatCode(() -> LogInspection.of(files, false)).doesNotThrowAnyException();
    }

    @Test
    void aRollOrATruncationThatACrashCutShortIsFinished() throws IOException {
        Segment earlier = Segment.named(closed);
        Segment last = Segment.named(open);
        Files.move(closed, closed.resolveSibling("log_inprogress_" + earlier.firstIndex()));
        Files.move(open, last.closedAt(last.firstIndex() + 50));

        assertThat(runTerm(List.of())).isEqualTo(ENTRIES);
    }

    @Test
    void aFolderOfTheFirstReleaseOpensWithATornEndButNotWithAnEarlierBadEntry() throws IOException {
        Path groupFile = group.home(0).resolve("group.json");
        Files.write(
                groupFile,
                JsonText.bytes(
                        DurableFiles.readJson(groupFile).without("checksum").with("format", 1)));
        Files.delete(Promises.file(files.root()));
        byte[] whole = Files.readAllBytes(open);
        Files.write(open, flipped(whole, whole.length / 2));
        assertThatThrownBy(() -> group.open(0)).hasMessageContaining("is unreadable");

        Files.write(open, whole);
        Files.write(open, new byte[] {40, 8, 3, 0, 0, 0}, StandardOpenOption.APPEND);
        assertThat(runTerm(List.of())).isEqualTo(ENTRIES);

        Files.delete(Promises.file(files.root()));
        assertThatThrownBy(() -> group.open(0)).hasMessageContaining("[promises]");
    }

    @Test
    void aDamagedLogIsSalvagedUpToTheDamage() throws IOException {
        long term = files.readVote().term();
        byte[] whole = Files.readAllBytes(open);
        Files.write(open, flipped(whole, whole.length - 1));
        Files.delete(files.logFolder().resolve(GroupFolder.VOTE_FILE));
        ListMachine salvaged = machine.restart();

        assertThat(group.host(0).salvage(GroupFile.read(group.home(0)), salvaged))
                .isGreaterThan(term);
        assertThat(salvaged.restart().entries()).isEqualTo(ENTRIES.subList(0, 4));
    }

    @Test
    void aRecordThatAPowerCutLeftBehindIsNoDamage() throws IOException {
        Promises current = Promises.read(files.root());
        Files.write(
                Promises.file(files.root()),
                current.withIndex(1).withVote(1, "member-0").toBytes());

        assertThatCode(() -> LogInspection.of(files, false)).doesNotThrowAnyException();
    }

    /** Opens the member, appends and stops it. Returns all entries. */
    private List<String> runTerm(List<String> entries) {
        group.open(0);
        machine = machine.restart();
        try (ReplicatedLog<String, Integer> log = attach()) {
            entries.forEach(log::append);
            log.awaitCurrent();
        }
        group.stop(0);
        return machine.entries();
    }

    private ReplicatedLog<String, Integer> attach() {
        ReplicatedLog<String, Integer> log = group.member(0).attach(machine, _ -> {});
        until(() -> log.leadingTerm() > 0);
        return log;
    }

    private void assertDamaged(String how) {
        assertThatThrownBy(() -> LogInspection.of(files, false), "%s", how).hasMessageContaining("is damaged");
    }

    private static byte[] flipped(byte[] whole, int position) {
        byte[] changed = whole.clone();
        changed[position] ^= (byte) (1 << position % Byte.SIZE);
        return changed;
    }
}
