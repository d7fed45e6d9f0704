package dev.larch.node.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.JsonObject;
import dev.larch.node.simulation.world.Machine;
import org.junit.jupiter.api.Test;

/** Random seeds lose no log: together with other faults, that can rightly leave a shard to an operator. */
class LostLogTest {
    @Test
    void eachVoterInTurnGetsALostLogBackFromTheOthers() {
        Stage.play(10, 3, stage -> {
            stage.createIndex(JsonObject.of("number_of_replicas", 1));
            stage.recover();
            for (Machine machine : stage.world().machines()) {
                assertThat(stage.write("before " + machine.name())).isTrue();
                assertThat(machine.crashAndLoseALog()).isTrue();
                stage.recover();
            }
            for (Machine machine : stage.world().machines()) {
                assertThat(stage.has("before " + machine.name())).isTrue();
            }
        });
    }
}
