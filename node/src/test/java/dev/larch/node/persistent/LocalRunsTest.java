package dev.larch.node.persistent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.state.ClusterState;
import dev.larch.common.json.JsonObject;
import dev.larch.node.tasks.ScriptedTime;
import dev.larch.node.tasks.TaskRegistry;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class LocalRunsTest {
    private final TaskMaster master = new TaskMaster("a", "b");
    private final ScriptedTime time = new ScriptedTime();
    private final TaskRegistry registry = new TaskRegistry("a", Clock.systemUTC(), time);
    private final List<AllocatedRun> launched = new ArrayList<>();
    private final LocalRuns runs = new LocalRuns("a-first", this::launch);
    private ClusterState followed = ClusterState.EMPTY;

    /** The run is never executed, so it needs no master to talk to. */
    private LocalRuns.Run launch(PersistentTask task, ClusterState state) {
        launched.add(new AllocatedRun(task, JsonObject.EMPTY, null, registry, time));
        return new LocalRuns.Run(launched.getLast(), new CompletableFuture<>());
    }

    private void follow() {
        runs.follow(followed, master.state);
        followed = master.state;
    }

    @Test
    void eachOfThisNodesTasksIsLaunchedOnce() {
        master.start("1", "2", "3");
        follow();
        master.save("1", 1, JsonObject.of("done", 5));
        follow();
        assertThat(launched).extracting(AllocatedRun::allocationId).containsExactly(1L, 3L);
    }

    @Test
    void ordersReachTheirRunAlone() {
        master.start("1", "2", "3");
        follow();
        master.steer("3", true, "enough");
        follow();
        assertThat(launched).extracting(run -> run.control().orders().paused()).containsExactly(false, true);
        assertThat(launched).extracting(run -> run.cancellation().reason()).containsExactly(null, "enough");
        assertThat(launched).noneMatch(AllocatedRun::isRevoked);
    }

    @Test
    void aTaskThatLeftAndCameBackBetweenTwoLooksGetsANewRun() {
        master.start("1");
        follow();
        master.state = master.state.withoutNode("a");
        master.place();
        master.join("a", "first");
        master.state = master.state.withoutNode("b");
        master.place();
        follow();
        assertThat(launched).extracting(AllocatedRun::isRevoked).containsExactly(true, false);
        assertThatThrownBy(launched.getFirst()::confirmAllocation).hasMessageContaining("no longer runs on this node");
    }

    @Test
    void theRunOfATaskThatIsGoneIsRevoked() {
        master.start("1");
        follow();
        master.finish("1", 1);
        follow();
        assertThat(launched.getFirst().isRevoked()).isTrue();
        assertThat(runs.all()).isEmpty();
    }

    @Test
    void aTaskThatHasNotChangedIsNotRead() {
        master.start("1");
        ClusterState withCheckpoint =
                master.task("1").withProgress(JsonObject.of("done", 5), null).storeIn(master.state);
        JsonObject unreadable = JsonObject.of("task", 1);
        ClusterState before = master.state.withEntry("persistent_tasks", "unreadable", unreadable);
        runs.follow(before, withCheckpoint.withEntry("persistent_tasks", "unreadable", unreadable));
        assertThat(launched).hasSize(1);
    }
}
