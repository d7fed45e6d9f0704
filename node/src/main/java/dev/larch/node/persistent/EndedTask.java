package dev.larch.node.persistent;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.Section;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;

/**
 * The trace of a task that has ended lately, under its task id. A node that loses the master while it starts a task
 * asks the next one. By then the task may have run to its end, and must not be started again.
 *
 * @param startMillis tells the task from a later one with its id, which a clock that was set back could bring about
 * @param stateVersion when it ended
 */
record EndedTask(long startMillis, long stateVersion) {
    /** Far more than end during the half minute for which a start is repeated. */
    static final int KEPT = 256;

    static final Section<EndedTask> SECTION =
            Section.of("persistent_task_ends", EndedTask::fromJson, EndedTask::toJson);

    static boolean isKnown(PersistentTask task, ClusterState state) {
        EndedTask ended = SECTION.get(state, task.taskId().toString());
        return ended != null && ended.startMillis == task.startMillis();
    }

    /** Notes the end of a task, and forgets the oldest end if there are too many. */
    static ClusterState note(PersistentTask task, ClusterState state) {
        Map<String, EndedTask> known = SECTION.in(state);
        ClusterState trimmed = state;
        if (known.size() >= KEPT) {
            Map.Entry<String, EndedTask> oldest =
                    Collections.min(known.entrySet(), Comparator.comparingLong(entry -> entry.getValue().stateVersion));
            trimmed = SECTION.remove(state, oldest.getKey());
        }
        return SECTION.put(trimmed, task.taskId().toString(), new EndedTask(task.startMillis(), state.version()));
    }

    private static EndedTask fromJson(JsonObject json) {
        JsonFields fields = json.fields("ended task");
        return new EndedTask(fields.longValue("start_time_in_millis", 0), fields.longValue("state_version", 0));
    }

    private JsonObject toJson() {
        return JsonObject.of("start_time_in_millis", startMillis).with("state_version", stateVersion);
    }
}
