package dev.larch.node.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.placement.RerouteCommand;
import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.node.documents.write.BulkOptions;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.simulation.disk.SimulatedDisk;
import dev.larch.node.simulation.time.Draws;
import dev.larch.node.simulation.world.Machine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Sequences of faults that have cost data or kept a shard red. Random seeds meet some of them only rarely. */
class PowerCutTest {
    private static final JsonObject NO_REPLICAS = JsonObject.of("number_of_replicas", 0);

    @Test
    void theFirstWriteOfANodeSurvives() {
        Stage.play(10, 1, stage -> {
            stage.createIndex(NO_REPLICAS);
            assertThat(stage.write("1")).isTrue();

            stage.world().machines().getFirst().crash(true);
            stage.recover();

            assertThat(stage.has("1")).isTrue();
        });
    }

    @Test
    void aShardOpensAlthoughAnOlderCommitComesBackWithoutItsFiles() {
        Stage.play(60, 1, stage -> {
            stage.createIndex(NO_REPLICAS);
            for (int round = 0; round < 2; round++) {
                assertThat(stage.write("1")).isTrue();
                stage.flush();
            }

            stage.world().machines().getFirst().crash(true);
            stage.recover();

            assertThat(stage.has("1")).isTrue();
        });
    }

    @Test
    void whatAGetHasShownSurvives() {
        Stage.play(20, 1, stage -> {
            Machine machine = stage.world().machines().getFirst();
            stage.createIndex(NO_REPLICAS);
            assertThat(stage.write("0")).isTrue();
            machine.slowDisk(Duration.ofSeconds(1));
            stage.world().begin("writer", () -> stage.write("1"));
            stage.await(() -> stage.has("1"));

            machine.crash(true);
            stage.recover();

            assertThat(stage.has("1")).isTrue();
        });
    }

    @Test
    void aPrimaryThatWasBegunAfreshStartsAgain() {
        Stage.play(10, 3, stage -> {
            stage.createIndex(NO_REPLICAS);
            Machine lost = stage.machineOf(stage.shard().primary());
            Machine next = stage.world().machines().get((lost.number() + 1) % 3);
            lost.crash(false);
            stage.world().test().sleep(Duration.ofSeconds(5));
            List<RerouteCommand> commands = List.of(new RerouteCommand(
                    RerouteCommand.Kind.ALLOCATE_EMPTY_PRIMARY, Stage.INDEX, 0, next.name(), null, true));
            next.ask(node -> node.clusterAdmin()
                            .allocations()
                            .reroute(commands, false, false, false, ChangeTimeouts.DEFAULT))
                    .require("forcing a primary");
            stage.await(() -> stage.shard().primary().isActive());

            next.crash(true);
            stage.recover();

            assertThat(stage.write("1")).isTrue();
        });
    }

    /** The witness takes the first copy's place, and the first returns to files that its own log leaves behind. */
    @Test
    void theLastCopyIsKeptAndUsedWhileOthersHaveItsPlace() {
        Stage.play(20, 3, stage -> {
            stage.createIndex(JsonObject.of("unassigned.node_left.delayed_timeout", "1s"));
            IntStream.range(0, 40)
                    .forEach(id -> assertThat(stage.write(Integer.toString(id))).isTrue());
            stage.recover();
            Machine first = stage.machineOf(stage.shard().listedCopies().getLast());
            Machine last = stage.machineOf(stage.shard().primary());
            String witness = stage.shard().witness();

            first.crash(true);
            stage.await(() -> stage.shard().copyOn(witness) != null);
            last.crash(true);
            first.start();
            stage.world().test().sleep(Duration.ofSeconds(20));
            Runnable resume = first.pause();
            last.start();
            stage.world().test().sleep(Duration.ofSeconds(3));
            resume.run();
            stage.recover();

            assertThat(stage.has("39")).isTrue();
        });
    }

    /** Voters that are being removed never stand for election, and vote for no log that is shorter than their own. */
    @Test
    void aLeaderThatWasRemovingTheOtherVotersIsElectedAgain() {
        Settings none = Settings.EMPTY.with("index.number_of_replicas", 0);
        Stage.play(40, 3, stage -> {
            stage.createIndex(JsonObject.of("number_of_replicas", 2));
            assertThat(stage.write("1")).isTrue();
            Machine leader = stage.machineOf(stage.shard().primary());
            stage.world()
                    .begin(
                            "operator",
                            () -> stage.world()
                                    .ask(node -> node.indexSettings()
                                            .update(
                                                    IndexSelection.of(Stage.INDEX),
                                                    none,
                                                    false,
                                                    ChangeTimeouts.DEFAULT)));
            stage.await(() -> stage.shard().copies().size() == 1);
            stage.world().test().sleep(Draws.millis(stage.world().random(), 1, 5));

            leader.crash(true);
            stage.recover();

            assertThat(stage.has("1")).isTrue();
        });
    }

    /** The master gives up the good copy while it still takes a silent one, which the log has left behind, for alive. */
    @Test
    void aCopyThatWasGivenUpIsUsedIfItIsTheLast() {
        Stage.play(6, 5, stage -> {
            stage.createIndex(JsonObject.EMPTY);
            assertThat(stage.write("first")).isTrue();
            stage.recover();
            Machine behind = stage.machineOf(stage.shard().listedCopies().getLast());
            Machine good = stage.machineOf(stage.shard().primary());
            Machine witness = stage.world().machineOf(stage.shard().witness());

            behind.pause();
            for (int id = 0; id < 40; id++) {
                WriteRequest write = WriteRequest.index(Stage.INDEX, "d" + id, JsonText.bytes(JsonObject.EMPTY));
                good.ask(node -> node.documents().write(write, BulkOptions.DEFAULT))
                        .require("a write");
            }
            stage.world().begin("flush", () -> good.ask(node -> node.upkeep().flush(IndexSelection.of(Stage.INDEX))));
            stage.world().test().sleep(Duration.ofSeconds(2));
            good.crash(false);
            stage.world().test().sleep(Duration.ofMillis(300));
            Settings alone = Settings.EMPTY.with("index.number_of_replicas", 0);
            witness.ask(node ->
                    node.indexSettings().update(IndexSelection.of(Stage.INDEX), alone, false, ChangeTimeouts.DEFAULT));
            stage.world().test().sleep(Duration.ofSeconds(5));
            behind.crash(true);
            // The witness still has the entries that the good copy has trimmed.
            witness.crash(false);
            stage.world().machines().stream()
                    .filter(machine -> machine != witness)
                    .forEach(Machine::start);
            stage.world().test().sleep(Duration.ofSeconds(15));
            stage.recover();

            assertThat(stage.has("d39")).isTrue();
        });
    }

    @Test
    void whatAKilledProcessLeftUnsyncedIsSyncedByTheNext() throws IOException {
        for (int seed = 0; seed < 20; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            SimulatedDisk disk = new SimulatedDisk();
            try (DataFolder killed = DataFolder.open(dataOn(disk), random)) {
                Files.createDirectories(killed.indicesFolder().resolve("unsynced/0"));
                disk.unmount();
            }
            DataFolder.open(dataOn(disk), random).close();

            disk.cutPower(random);

            assertThat(Files.exists(dataOn(disk).resolve("indices/unsynced/0"))).isTrue();
        }
    }

    private static Path dataOn(SimulatedDisk disk) {
        return disk.mount(SimulatedDisk.User.UNHARMED).getPath("/data");
    }
}
