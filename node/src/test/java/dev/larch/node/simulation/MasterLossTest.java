package dev.larch.node.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.node.simulation.world.Machine;
import dev.larch.node.simulation.world.World;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the others see when the master's process is killed. */
class MasterLossTest {
    /** A state with a new master and the dead one would be green, and invite a rolling restart to stop the next node. */
    @Test
    void theFirstStateOfTheNextMasterLacksTheDeadOne() {
        Stage.play(10, 3, stage -> killTheMaster(stage.world()));
    }

    private static void killTheMaster(World world) {
        String deadId = serviceOf(world.machines().getFirst()).masterId();
        List<ClusterState> underNextMaster = new ArrayList<>();
        List<Machine> others = new ArrayList<>(world.machines());
        others.remove(world.machineOf(deadId));
        for (Machine other : others) {
            ClusterService service = serviceOf(other);
            service.addListener((_, state) -> underNextMaster.add(state));
        }
        world.machineOf(deadId).crash(false);
        for (int look = 0; look < 5_000; look++) {
            world.test().sleep(Duration.ofMillis(1));
            for (Machine other : others) {
                ClusterService service = serviceOf(other);
                if (service.masterId() != null && !service.masterId().equals(deadId)) {
                    underNextMaster.add(service.state());
                }
            }
        }
        assertThat(others)
                .allSatisfy(other ->
                        assertThat(serviceOf(other).masterId()).isNotNull().isNotEqualTo(deadId));
        assertThat(underNextMaster)
                .isNotEmpty()
                .noneMatch(state -> state.nodes().containsKey(deadId));
    }

    private static ClusterService serviceOf(Machine machine) {
        return machine.node().cluster().service();
    }
}
