package dev.larch.node.persistent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.JsonObject;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TaskPlacementTest {
    private final TaskMaster master = new TaskMaster("a", "b", "c");

    @Test
    void theTasksOfALostNodeAreSpreadAndTheOthersStay() {
        master.start("1", "2", "3", "4", "5", "6");
        assertThat(master.nodesOfTasks()).containsExactly("a", "b", "c", "a", "b", "c");
        master.state = master.state.withoutNode("a");
        master.place();
        assertThat(master.nodesOfTasks()).containsExactly("b", "b", "c", "c", "b", "c");
        assertThat(Stream.of("1", "2", "3", "4").map(master::allocationOf)).containsExactly(7L, 2L, 3L, 8L);
    }

    @Test
    void aRestartGivesANewAllocationEvenOnTheSameNode() {
        master.start("1");
        master.join("a", "second");
        master.place();
        assertThat(master.task("1").assignment()).isEqualTo(new PersistentTask.Assignment(2, "a", "a-second", ""));
    }

    @Test
    void tasksThatHaveANodeCostNothing() {
        master.start("1", "2");
        PersistentTask decoded = master.task("1");
        master.eligibilityChecks = 0;
        master.save("2", 2, JsonObject.of("done", 5));
        master.join("d", "first");
        assertThat(master.place()).isFalse();
        assertThat(master.eligibilityChecks).isZero();
        assertThat(master.task("1")).isSameAs(decoded);
    }

    @Test
    void aTaskWithoutAnEligibleNodeSaysSoOnceAndIsPlacedLater() {
        master.eligible = _ -> false;
        master.start("1");
        assertThat(master.task("1").assignment().explanation()).isEqualTo("no node is eligible");
        assertThat(master.place()).isFalse();
        master.eligible = node -> node.id().equals("c");
        master.place();
        assertThat(master.nodesOfTasks()).containsExactly("c");
    }

    @Test
    void aCancelledTaskMayTidyUpAnywhere() {
        master.eligible = _ -> false;
        master.start("1");
        master.steer("1", null, "enough");
        assertThat(master.nodesOfTasks()).containsExactly("a");
    }

    @Test
    void aTaskOfALostPluginWaitsUntilItIsCancelled() {
        master.start("1");
        master.kinds.clear();
        master.join("a", "second");
        master.place();
        assertThat(master.task("1").assignment().explanation()).isEqualTo("no plugin provides the kind [chore]");
        master.steer("1", null, "enough");
        assertThat(master.task("1")).isNull();
    }
}
