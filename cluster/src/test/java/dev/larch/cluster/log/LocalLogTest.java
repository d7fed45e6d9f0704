package dev.larch.cluster.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.concurrent.SystemRandom;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalLogTest extends EntryLogContract {
    private static final LocalLogs LOGS = new LocalLogs(Scheduler.system(), SystemRandom.INSTANCE);

    @TempDir
    Path afterCut;

    @Override
    protected EntryLog<String, Integer> open(Path logFolder, StateMachine<String, Integer> machine) {
        return LOGS.open(logFolder, machine, 1, null);
    }

    private List<String> replay(Path logFolder) {
        ListMachine machine = new ListMachine();
        open(logFolder, machine).close();
        return machine.entries();
    }

    private Path write(String... entries) throws IOException {
        try (EntryLog<String, Integer> log = open(folder, new ListMachine())) {
            Stream.of(entries).forEach(log::append);
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.max(Comparator.naturalOrder()).orElseThrow();
        }
    }

    @Test
    void dropsATailTornAtAnyByteAndGoesOn() throws IOException {
        Path file = write("first", "second");
        byte[] whole = Files.readAllBytes(file);
        int endOfFirst = LogFile.HEADER_BYTES + RecordHeader.BYTES + "first".length();
        for (int length = 0; length < whole.length; length += 3) {
            Path torn = Files.createDirectory(afterCut.resolve("torn" + length));
            Files.write(torn.resolve(file.getFileName()), Arrays.copyOf(whole, length));
            try (EntryLog<String, Integer> log = open(torn, new ListMachine())) {
                log.append("next");
            }
            assertThat(replay(torn)).isEqualTo(length < endOfFirst ? List.of("next") : List.of("first", "next"));
        }
    }

    @Test
    void dropsAFileThatGrewWithoutAllOfItsHeader() throws IOException {
        Path file = write("first");
        byte[] whole = Files.readAllBytes(file);
        for (int written = 0; written < LogFile.HEADER_BYTES; written++) {
            Files.write(file, Arrays.copyOf(Arrays.copyOf(whole, written), whole.length));
            assertThat(replay(folder)).isEmpty();
        }
    }

    @Test
    void refusesDamageAtAnyByteBeforeTheTailAndLeavesTheFile() throws IOException {
        Path file = write("first", "second", "third");
        byte[] whole = Files.readAllBytes(file);
        for (int offset = 0; offset < whole.length - RecordHeader.BYTES - "third".length(); offset++) {
            byte[] damaged = whole.clone();
            damaged[offset] ^= 0x10;
            Files.write(file, damaged);
            assertThatThrownBy(() -> replay(folder)).hasMessageContaining("is damaged");
            assertThat(file).hasBinaryContent(damaged);
        }
    }

    @Test
    void refusesAFileWhoseStartWasZeroed() throws IOException {
        Path file = write("first", "x".repeat(600), "third");
        byte[] damaged = Files.readAllBytes(file);
        Arrays.fill(damaged, 0, 512, (byte) 0);
        Files.write(file, damaged);
        assertThatThrownBy(() -> replay(folder)).hasMessageContaining("is damaged");
    }

    @Test
    void refusesALogThatLacksAFile() throws IOException {
        Path first = write("first");
        write("second");
        Files.delete(first);
        assertThatThrownBy(() -> replay(folder)).hasMessageContaining("entries 1 to 1 are missing");
    }

    @Test
    void neverFailsOtherwiseNorInventsEntriesWhateverTheDamage() throws IOException {
        List<String> entries = IntStream.range(0, 12).mapToObj("entry"::repeat).toList();
        Path file = write(entries.toArray(String[]::new));
        byte[] whole = Files.readAllBytes(file);
        Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            byte[] damaged = Arrays.copyOf(whole, random.nextInt(whole.length + 50) + 1);
            random.ints(random.nextInt(6), 0, damaged.length)
                    .forEach(offset -> damaged[offset] = (byte) random.nextInt());
            Files.write(file, damaged);
            try {
                List<String> replayed = replay(folder);
                assertThat(replayed).isEqualTo(entries.subList(0, replayed.size()));
            } catch (LarchException refusal) {
                assertThat(refusal.code()).isEqualTo(ErrorCode.TRANSLOG_CORRUPTED);
            }
        }
    }

    @Test
    void keepsAcknowledgedEntriesThroughAPowerCut() throws IOException {
        UnreliableDisk disk = new UnreliableDisk(folder);
        List<String> entries =
                IntStream.range(0, 30).mapToObj(size -> "x".repeat(size * 400)).toList();
        try (EntryLog<String, Integer> log = open(disk.root().resolve("index/0/log"), new ListMachine())) {
            entries.forEach(log::append);
            assertThat(replay(disk.cutPower(afterCut).resolve("index/0/log"))).isEqualTo(entries);
        }
    }

    @Test
    void failsWritesOnAFullDiskAndGoesOnWhenThereIsRoom() {
        UnreliableDisk disk = new UnreliableDisk(folder);
        ListMachine machine = new ListMachine();
        try (EntryLog<String, Integer> log = open(disk.root(), machine)) {
            for (String entry : List.of("first", "second")) {
                disk.leaveFree(50);
                assertThatThrownBy(() -> log.append("x".repeat(100))).hasMessageContaining("No space left");
                disk.leaveFree(Long.MAX_VALUE);
                log.append(entry);
            }
        }
        assertThat(machine.entries()).containsExactly("first", "second").isEqualTo(replay(folder));
    }

    @Test
    void acknowledgesNothingAfterAFailedSync() {
        UnreliableDisk disk = new UnreliableDisk(folder);
        List<LarchException> failures = new CopyOnWriteArrayList<>();
        try (LocalLog<String, Integer> log = LOGS.open(disk.root(), new ListMachine(), 1, null)) {
            log.onFailure(failures::add);
            disk.failSyncs();
            assertThatThrownBy(() -> log.append("first")).hasMessageContaining("Input/output error");
            assertThatThrownBy(() -> log.append("second")).hasMessageContaining("has failed");
        }
        assertThat(failures).hasSize(1);
    }

    @Test
    void leavesNoFileAfterACheckpoint() {
        try (EntryLog<String, Integer> log = open(folder, new ListMachine())) {
            log.append("first");
            assertThat(log.sizeInBytes()).isPositive();
            log.checkpoint();
            assertThat(log.sizeInBytes()).isZero();
            assertThat(folder).isEmptyDirectory();
        }
    }
}
