package dev.larch.node.persistent;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.json.JsonObject;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Gives each persistent task that has no living node the least loaded eligible one. A pure function of the state. */
final class TaskPlacement {
    private static final String COUNTER_SECTION = "persistent_task_allocations";
    private static final String COUNTER = "last";

    private final Map<String, PersistentTaskKind> kinds;

    TaskPlacement(Map<String, PersistentTaskKind> kinds) {
        this.kinds = kinds;
    }

    /** Returns the same instance if nothing is to change. */
    ClusterState place(ClusterState before) {
        ClusterState state = before;
        for (PersistentTask task : PersistentTask.all(before).values()) {
            if (!isPlaced(task, state)) {
                state = place(task, state);
            }
        }
        return state;
    }

    private ClusterState place(PersistentTask task, ClusterState state) {
        PersistentTaskKind kind = kinds.get(task.kind());
        Map<String, Long> load = PersistentTask.all(state).values().stream()
                .filter(other -> isPlaced(other, state))
                .collect(Collectors.groupingBy(
                        other -> String.valueOf(other.assignment().node()), Collectors.counting()));
        // A cancelled task only has to tidy up, which it must be able to do even where it could not work.
        Optional<ClusterNode> chosen = state.nodes().values().stream()
                .filter(node ->
                        kind != null && (task.cancelled() != null || kind.isEligible(node, task.params(), state)))
                .min(Comparator.<ClusterNode>comparingLong(node -> load.getOrDefault(node.id(), 0L))
                        .thenComparing(ClusterNode::id));
        String explanation = chosen.isPresent()
                ? ""
                : kind == null ? "no plugin provides the kind [" + task.kind() + "]" : "no node is eligible";
        if (chosen.isEmpty() && explanation.equals(task.assignment().explanation())) {
            return state;
        }
        JsonObject counter = state.section(COUNTER_SECTION).getOrDefault(COUNTER, JsonObject.EMPTY);
        long allocationId = counter.fields(COUNTER).longValue("id", 0) + 1;
        PersistentTask.Assignment assignment = new PersistentTask.Assignment(
                allocationId,
                chosen.map(ClusterNode::id).orElse(null),
                chosen.map(ClusterNode::ephemeralId).orElse(null),
                explanation);
        return task.withAssignment(assignment)
                .storeIn(state.withEntry(COUNTER_SECTION, COUNTER, JsonObject.of("id", allocationId)));
    }

    private static boolean isPlaced(PersistentTask task, ClusterState state) {
        ClusterNode node = task.assignment().node() == null
                ? null
                : state.nodes().get(task.assignment().node());
        return node != null && node.ephemeralId().equals(task.assignment().process());
    }
}
