package dev.larch.node.persistent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.state.ClusterState;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.node.tasks.TaskControl;
import dev.larch.node.tasks.TaskId;
import org.junit.jupiter.api.Test;

class TaskChangesTest {
    private static final JsonObject SECRETS = JsonObject.of("password", "sesame");

    private final TaskMaster master = new TaskMaster("a", "b");

    @Test
    void aRepeatedStartKeepsTheProgress() {
        PersistentTask task = master.newTask("1");
        master.start(task, SECRETS);
        master.save("1", 1, JsonObject.of("done", 5));
        ClusterState before = master.state;
        master.start(task, SECRETS);
        assertThat(master.state).isSameAs(before);
    }

    @Test
    void aStartThatIsRepeatedAfterTheEndDoesNotRunTheTaskAgain() {
        PersistentTask task = master.newTask("1");
        master.start(task, SECRETS);
        master.finish("1", 1);
        master.start(task, SECRETS);
        assertThat(master.task("1")).isNull();
        assertThat(TaskChanges.SECRETS.keys(master.state)).isEmpty();
    }

    @Test
    void anIdIsFreeOnlyOnceItsTaskHasEnded() {
        master.start("1");
        assertThatThrownBy(() -> master.start("1")).hasMessageContaining("already exists");
        master.finish("1", 1);
        master.start("1");
        assertThat(master.allocationOf("1")).isEqualTo(2);
    }

    @Test
    void aTaskIdThatAClockHasRepeatedIsNotTakenForARepeatedStart() {
        TaskId id = new TaskId("a", 7);
        master.start(TaskMaster.newTask("1", id, 1000), JsonObject.EMPTY);
        PersistentTask later = TaskMaster.newTask("1", id, 2000);
        assertThatThrownBy(() -> master.start(later, JsonObject.EMPTY)).hasMessageContaining("already exists");
        master.finish("1", 1);
        master.start(later, JsonObject.EMPTY);
        assertThat(master.task("1").startMillis()).isEqualTo(2000);
    }

    @Test
    void onlyTheLatestEndsAreKept() {
        for (int count = 1; count <= EndedTask.KEPT + 2; count++) {
            master.start("1");
            master.finish("1", count);
        }
        assertThat(EndedTask.SECTION.keys(master.state))
                .hasSize(EndedTask.KEPT)
                .contains("a:3")
                .doesNotContain("a:1", "a:2");
    }

    @Test
    void aRunThatWasReplacedCanNeitherSaveNorFinish() {
        master.start("1");
        master.save("1", 1, JsonObject.of("done", 5));
        master.state = master.state.withoutNode("a");
        master.place();
        assertThatThrownBy(() -> master.save("1", 1, JsonObject.of("done", 6))).hasMessageContaining("doesn't exist");
        master.finish("1", 1);
        assertThat(master.task("1").checkpoint()).isEqualTo(JsonObject.of("done", 5));
    }

    @Test
    void theFirstReasonToCancelStays() {
        master.start("1");
        master.steer("1", null, "first");
        master.steer("1", true, "second");
        master.steer("1", null, null);
        assertThat(master.task("1").cancelled()).isEqualTo("first");
        assertThat(master.task("1").control().paused()).isTrue();
    }

    @Test
    void aKindMayRefuseATaskAndMustBeKnown() {
        assertThatThrownBy(() -> master.start("invalid")).hasMessageContaining("not that one");
        master.kinds.clear();
        assertThatThrownBy(() -> master.start("1"))
                .hasMessageContaining("knows no persistent task of the kind [chore]");
    }

    @Test
    void othersSeeWhereATaskRunsButNotWhatItDoes() {
        master.start("1");
        master.save("1", 1, JsonObject.of("done", 5));
        PersistentTask shown = PersistentTask.find(PersistentTask.concealing(master.state, _ -> false), "1");
        assertThat(shown.assignment()).isEqualTo(master.task("1").assignment());
        assertThat(shown.params()).isEqualTo(JsonObject.EMPTY);
        assertThat(shown.checkpoint()).isNull();
        assertThat(shown.creator().opaqueId()).isNull();
    }

    @Test
    void theStoredFormStaysAsItWasReleased() {
        JsonObject stored = JsonText.parseObject("""
                {"id": "n:7", "task": {"chore": {"params": {"a": 1}, "state": {"done": 5}, "status": {"total": 9}}},
                 "allocation_id": 3, "assignment": {"executor_node": "n", "executor_ephemeral_id": "e", "explanation": ""},
                 "task_id": "n:7", "start_time_in_millis": 1000, "paused": true, "requests_per_second": 2.5,
                 "cancelled": "enough", "user": "ann", "opaque_id": "client"}""");
        ClusterState state = ClusterState.EMPTY
                .withEntry("persistent_tasks", "n:7", stored)
                .withEntry("persistent_task_allocations", "last", JsonObject.of("id", 3));
        PersistentTask task = PersistentTask.find(state, "n:7");
        assertThat(task.control()).isEqualTo(new TaskControl.Orders(true, 2.5));
        assertThat(task.assignment()).isEqualTo(new PersistentTask.Assignment(3, "n", "e", ""));
        assertThat(TaskPlacement.lastAllocationId(state)).isEqualTo(3);
        assertThat(JsonText.text(task.storeIn(ClusterState.EMPTY)
                        .section("persistent_tasks")
                        .get("n:7")))
                .isEqualTo(JsonText.text(stored));
    }
}
