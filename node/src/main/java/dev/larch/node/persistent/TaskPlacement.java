package dev.larch.node.persistent;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.Section;
import dev.larch.common.json.JsonObject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gives each persistent task that has no living node the least loaded eligible one. A pure function of the state. */
final class TaskPlacement {
    private static final Section<Long> COUNTERS = Section.of(
            "persistent_task_allocations",
            json -> json.fields("allocation").longValue("id", 0),
            id -> JsonObject.of("id", id));
    private static final String LAST = "last";

    private final Map<String, PersistentTaskKind> kinds;

    TaskPlacement(Map<String, PersistentTaskKind> kinds) {
        this.kinds = kinds;
    }

    static long lastAllocationId(ClusterState state) {
        return Objects.requireNonNullElse(COUNTERS.get(state, LAST), 0L);
    }

    /** Returns the same instance if nothing is to change. */
    ClusterState place(ClusterState before) {
        Map<String, Integer> load = new HashMap<>();
        List<PersistentTask> unplaced = new ArrayList<>();
        for (PersistentTask task : PersistentTask.all(before).values()) {
            if (task.isPlacedIn(before)) {
                load.merge(Objects.requireNonNull(task.assignment().node()), 1, Integer::sum);
            } else {
                unplaced.add(task);
            }
        }
        ClusterState state = before;
        for (PersistentTask task : unplaced) {
            ClusterNode chosen = choose(task, state, load);
            if (chosen != null) {
                load.merge(chosen.id(), 1, Integer::sum);
            }
            state = assign(task, chosen, state);
        }
        return state;
    }

    private @Nullable ClusterNode choose(PersistentTask task, ClusterState state, Map<String, Integer> load) {
        PersistentTaskKind kind = kinds.get(task.kind());
        if (kind == null) {
            return null;
        }
        // A cancelled task only has to tidy up, which it must be able to do even where it could not work.
        return state.nodes().values().stream()
                .filter(node -> task.cancelled() != null || kind.isEligible(node, task.params(), state))
                .min(Comparator.<ClusterNode>comparingInt(node -> load.getOrDefault(node.id(), 0))
                        .thenComparing(ClusterNode::id))
                .orElse(null);
    }

    private ClusterState assign(PersistentTask task, @Nullable ClusterNode node, ClusterState state) {
        long allocationId = lastAllocationId(state) + 1;
        PersistentTask.Assignment assignment;
        if (node != null) {
            assignment = new PersistentTask.Assignment(allocationId, node.id(), node.ephemeralId(), "");
        } else {
            String explanation = kinds.containsKey(task.kind())
                    ? "no node is eligible"
                    : "no plugin provides the kind [" + task.kind() + "]";
            if (explanation.equals(task.assignment().explanation())) {
                return state;
            }
            assignment = new PersistentTask.Assignment(allocationId, null, null, explanation);
        }
        return task.withAssignment(assignment).storeIn(COUNTERS.put(state, LAST, allocationId));
    }
}
