package dev.larch.cluster.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.concurrent.SystemRandom;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A local log together with the mark that says how far it was synced. */
class SyncedMarkTest {
    private static final LocalLogs LOGS = new LocalLogs(Scheduler.system(), SystemRandom.INSTANCE);

    @TempDir
    Path folder;

    @TempDir
    Path afterCut;

    private static LocalLog<String, Integer> open(Path root, ListMachine machine) {
        Path file = root.resolve("synced/mark");
        Reach reach = Objects.requireNonNullElse(SyncedMark.read(file), Reach.nothing(0));
        return LOGS.open(root.resolve("log"), machine, 1, new SyncedMark(file, reach));
    }

    private static List<String> replay(Path root) {
        ListMachine machine = new ListMachine();
        open(root, machine).close();
        return machine.entries();
    }

    private Path write(String... entries) throws IOException {
        try (LocalLog<String, Integer> log = open(folder, new ListMachine())) {
            Stream.of(entries).forEach(log::append);
        }
        try (Stream<Path> files = Files.list(folder.resolve("log"))) {
            return files.max(Comparator.naturalOrder()).orElseThrow();
        }
    }

    @Test
    void refusesALogThatIsCutOrDamagedAtAnyByteAndLeavesTheFile() throws IOException {
        Path file = write("first", "second", "third");
        byte[] whole = Files.readAllBytes(file);
        for (int offset = 0; offset < whole.length; offset++) {
            byte[] flipped = whole.clone();
            flipped[offset] ^= 1;
            for (byte[] damaged : List.of(Arrays.copyOf(whole, offset), flipped)) {
                Files.write(file, damaged);
                assertThatThrownBy(() -> replay(folder)).hasMessageContaining("is damaged");
                assertThat(file).hasBinaryContent(damaged);
            }
        }
    }

    @Test
    void refusesALogThatLacksItsLastFileOrAllOfThem() throws IOException {
        write("first");
        Files.delete(write("second", "third"));
        assertThatThrownBy(() -> replay(folder)).hasMessageContaining("entries 2 to 3 are missing");

        IOUtils.rm(folder.resolve("log"));
        assertThatThrownBy(() -> replay(folder)).hasMessageContaining("entries 1 to 3 are missing");
    }

    @Test
    void aTornTailBeyondTheMarkIsNoDamage() throws IOException {
        write("first");
        Path mark = folder.resolve("synced/mark");
        byte[] beforeSecond = Files.readAllBytes(mark);
        Path file = write("second");
        byte[] whole = Files.readAllBytes(file);
        for (int length = 0; length < whole.length; length += 5) {
            Files.write(mark, beforeSecond);
            Files.write(file, Arrays.copyOf(whole, length));

            assertThat(replay(folder)).containsExactly("first");
        }
    }

    @Test
    void theMarkIsNeverSyncedAndAPowerCutThatTakesItLosesNothing() throws IOException {
        UnreliableDisk disk = new UnreliableDisk(folder);
        try (LocalLog<String, Integer> log = open(disk.root(), new ListMachine())) {
            log.append("first");
            log.append("second");
            disk.cutPower(afterCut);
        }

        assertThat(SyncedMark.read(afterCut.resolve("synced/mark"))).isNull();
        assertThat(replay(afterCut)).containsExactly("first", "second");
        assertThat(SyncedMark.read(afterCut.resolve("synced/mark"))).isEqualTo(new Reach(0, 2, false));
    }

    @Test
    void aDamagedMarkIsWrittenAgain() throws IOException {
        write("first");
        Files.writeString(folder.resolve("synced/mark"), "longer than any mark ever is, and no mark");

        assertThat(replay(folder)).containsExactly("first");
        assertThat(SyncedMark.read(folder.resolve("synced/mark"))).isEqualTo(new Reach(0, 1, false));
    }

    @Test
    void aSurveyCutsALogAtItsFirstDamage() throws IOException {
        Path file = write("first", "second", "third");
        Path later = write("fourth");
        byte[] bytes = Files.readAllBytes(file);
        bytes[LogFile.HEADER_BYTES + 2 * RecordHeader.BYTES + "first".length()] ^= 1;
        Files.write(file, bytes);

        LogSurvey survey = new LogSurvey(folder.resolve("log"), 0, 4, LogSurvey.Visitor.NONE);
        assertThat(survey.damage()).contains("entries 2 to 3 are missing");
        assertThat(survey.lostEntries()).isEqualTo(3);
        assertThat(file).hasBinaryContent(bytes);

        List<Path> changed = new ArrayList<>();
        survey.cut(changed::add);
        Files.delete(folder.resolve("synced/mark"));
        assertThat(changed).containsExactly(file, later);
        assertThat(replay(folder)).containsExactly("first");
    }
}
