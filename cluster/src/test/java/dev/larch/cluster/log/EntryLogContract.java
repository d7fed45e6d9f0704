package dev.larch.cluster.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.error.LarchException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What every {@link EntryLog} must do. An implementation's test extends this. */
public abstract class EntryLogContract {
    @TempDir
    protected Path folder;

    /** Opens the log in a folder, ready to append, after replaying what the machine's checkpoint lacks. */
    protected abstract EntryLog<String, Integer> open(Path logFolder, StateMachine<String, Integer> machine);

    @Test
    void appliesEntriesInOrderAndReturnsTheirResults() {
        ListMachine machine = new ListMachine();
        try (EntryLog<String, Integer> log = open(folder, machine)) {
            assertThat(log.append("a")).isEqualTo(1);
            assertThat(log.append("")).isEqualTo(2);
            assertThat(log.append("é".repeat(300_000))).isEqualTo(3);
            log.awaitCurrent();
            assertThat(machine.entries()).containsExactly("a", "", "é".repeat(300_000));
        }
    }

    @Test
    void replaysWhatTheCheckpointLacks() {
        ListMachine machine = new ListMachine();
        long term;
        try (EntryLog<String, Integer> log = open(folder, machine)) {
            log.append("a");
            log.checkpoint();
            log.append("b");
            term = log.term();
        }
        ListMachine restarted = machine.restart();
        try (EntryLog<String, Integer> log = open(folder, restarted)) {
            assertThat(log.append("c")).isEqualTo(3);
            assertThat(restarted.entries()).containsExactly("a", "b", "c");
            assertThat(log.term()).isGreaterThanOrEqualTo(term);
        }
    }

    @Test
    void appliesEachEntryOnceUnderConcurrentAppendsAndCheckpoints() {
        ListMachine machine = new ListMachine();
        List<CompletableFuture<Integer>> results = new CopyOnWriteArrayList<>();
        try (EntryLog<String, Integer> log = open(folder, machine)) {
            try (ExecutorService writers = Executors.newFixedThreadPool(4)) {
                for (int number = 0; number < 200; number++) {
                    String entry = "entry " + number;
                    writers.execute(() -> results.add(log.appendAsync(entry)));
                    if (number % 50 == 25) {
                        writers.execute(log::checkpoint);
                    }
                }
            }
            assertThat(results.stream().map(CompletableFuture::join))
                    .hasSize(200)
                    .doesNotHaveDuplicates();
        }
        ListMachine restarted = machine.restart();
        try (EntryLog<String, Integer> log = open(folder, restarted)) {
            log.awaitCurrent();
            assertThat(restarted.entries()).isEqualTo(machine.entries()).doesNotHaveDuplicates();
        }
    }

    @Test
    void refusesEntriesOnceClosed() {
        ListMachine machine = new ListMachine();
        EntryLog<String, Integer> log = open(folder, machine);
        log.close();
        assertThatThrownBy(() -> log.append("late")).isInstanceOf(LarchException.class);
        assertThat(machine.entries()).isEmpty();
    }
}
