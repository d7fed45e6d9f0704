package dev.larch.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.disk.DurableFiles;
import dev.larch.server.storage.FileDamage;
import dev.larch.server.storage.LoneNode;
import dev.larch.server.storage.ShardDamage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

@Tag("slow")
class CheckCommandTest {
    @TempDir
    Path folder;

    private record Outcome(int status, String text) {}

    private static Outcome check(Path data, String answer, String... options) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        CheckCommand command = new CheckCommand(
                new ByteArrayInputStream(answer.getBytes(StandardCharsets.UTF_8)),
                new PrintStream(text, true, StandardCharsets.UTF_8));
        new CommandLine(command)
                .parseArgs(Stream.concat(Stream.of("--data", data.toString()), Stream.of(options))
                        .toArray(String[]::new));
        return new Outcome(command.call(), text.toString(StandardCharsets.UTF_8));
    }

    @Test
    void saysWhatWouldBeLostAndDropsItOnlyWhenConfirmed() throws IOException {
        Path data = folder.resolve("data");
        Map<ShardDamage, String> uuids = new EnumMap<>(ShardDamage.class);
        try (LoneNode node = new LoneNode(folder.resolve("running"))) {
            for (ShardDamage damage : ShardDamage.values()) {
                node.fill(damage.index());
                uuids.put(damage, node.uuid(damage.index()));
            }
            node.crashInto(data);
            assertThatThrownBy(() -> check(folder.resolve("running"), "")).hasMessageContaining("is locked");
        }
        assertThat(check(data, ""))
                .isEqualTo(new Outcome(0, "Checked the cluster state and 13 shard copies: no damage.\n"));
        uuids.forEach((damage, uuid) -> damage.inflict(data, uuid));
        Map<Path, Integer> before = FileDamage.contents(data);

        for (Outcome outcome :
                List.of(check(data, "yes"), check(data, "", "--drop-damaged"), check(data, "no", "--drop-damaged"))) {
            assertThat(outcome.status()).isEqualTo(3);
            assertThat(outcome.text())
                    .contains("13 damaged", "the 2 documents of the segment [_0]", "Nothing was changed")
                    .contains("the log after entry 7: at least 2 entries");
        }
        assertThat(FileDamage.contents(data)).isEqualTo(before);

        Outcome dropped = check(data, "yes\n", "--drop-damaged");
        assertThat(dropped.status()).as(dropped.text()).isZero();
        try (LoneNode node = new LoneNode(data)) {
            for (ShardDamage damage : ShardDamage.values()) {
                assertThat(node.count(damage.index())).as(damage.index()).isEqualTo(damage.documentsLeft());
                node.write(damage.index(), 20, 21);
            }
        }
        assertThat(check(data, "").status()).isZero();
    }

    @Test
    void aStateThatLostItsEndKeepsNewerMappingsAndLeavesLaterIndicesToImport() throws IOException {
        Path data = folder.resolve("data");
        String uuid;
        int early;
        try (LoneNode node = new LoneNode(folder.resolve("running"))) {
            node.create("early");
            early = FileDamage.read(FileDamage.file(folder.resolve("running/state"), ".*\\.log")).length;
            node.write("early", 0, 2);
            node.fill("late");
            uuid = node.uuid("late");
            node.crashInto(data);
        }
        FileDamage.cut(FileDamage.file(data.resolve("state"), ".*\\.log"), early);

        Outcome dropped = check(data, "", "--drop-damaged", "--accept-data-loss");
        assertThat(dropped.status()).as(dropped.text()).isZero();
        assertThat(dropped.text()).contains("The cluster state is damaged", "does not claim the index [late]");
        try (LoneNode node = new LoneNode(data)) {
            assertThat(node.count("early")).isEqualTo(2);
            assertThat(node.client().get("/early/_count?q=text:document").number("count"))
                    .isEqualTo(2);
            node.client().post("/_dangling/" + uuid + "?accept_data_loss=true").ok();
            assertThat(node.count("late")).isEqualTo(9);
        }

        DurableFiles.delete(data.resolve("state/checkpoint"));
        assertThatThrownBy(() -> new LoneNode(data)).hasMessageContaining("cluster state is missing");
        assertThat(check(data, "yes", "--drop-damaged").text()).contains("the whole state");
        try (LoneNode node = new LoneNode(data)) {
            node.client().post("/_dangling/" + uuid + "?accept_data_loss=true").ok();
            assertThat(node.count("late")).isEqualTo(9);
        }
    }

    @Test
    void refusesWhatIsNoDataFolderAndCreatesNothing() {
        assertThatThrownBy(() -> check(folder.resolve("typo"), "")).hasMessageContaining("is not a data folder");
        assertThat(folder).isEmptyDirectory();
    }
}
