package dev.larch.node.tasks;

import dev.larch.common.text.Wildcards;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Picks tasks. Whatever is null or empty picks all.
 *
 * @param owner only the tasks of this user
 */
public record TaskFilter(
        @Nullable TaskId id,
        List<String> actions,
        @Nullable TaskId parent,
        @Nullable String owner) {
    public static TaskFilter of(TaskId id) {
        return new TaskFilter(id, List.of(), null, null);
    }

    public TaskFilter ownedBy(@Nullable String user) {
        return new TaskFilter(id, actions, parent, user);
    }

    public boolean matches(TaskInfo task) {
        return (id == null || id.equals(task.id()))
                && (actions.isEmpty() || Wildcards.matchesAny(actions, task.action()))
                && (parent == null || parent.equals(task.parent()))
                && (owner == null || owner.equals(task.user()));
    }
}
