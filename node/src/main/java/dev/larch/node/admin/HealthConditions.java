package dev.larch.node.admin;

import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.common.error.LarchException;
import dev.larch.node.indices.ActiveShardCount;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a health request waits for.
 *
 * @param status this or a better one
 * @param activeShards a number of active copies in all, or {@link ActiveShardCount#ALL}
 */
public record HealthConditions(
        HealthStatus status,
        ActiveShardCount activeShards,
        IntPredicate nodes,
        boolean noRelocating,
        boolean noInitializing) {
    /** Reads a count of nodes such as {@code 3}, {@code >=3} or {@code ge(3)}. Null allows any count. */
    public static IntPredicate parseNodes(@Nullable String text) {
        if (text == null || text.isEmpty()) {
            return _ -> true;
        }
        Matcher parts = Pattern.compile("(>=|<=|>|<|)(\\d{1,9})|(ge|le|gt|lt)\\((\\d{1,9})\\)")
                .matcher(text);
        if (!parts.matches()) {
            throw LarchException.illegalArgument(
                    "[wait_for_nodes] must be a number, such as 3, >=3 or ge(3), but was [" + text + "]");
        }
        int group = parts.group(1) == null ? 3 : 1;
        int limit = Integer.parseInt(parts.group(group + 1));
        return switch (parts.group(group)) {
            case ">=", "ge" -> count -> count >= limit;
            case "<=", "le" -> count -> count <= limit;
            case ">", "gt" -> count -> count > limit;
            case "<", "lt" -> count -> count < limit;
            default -> count -> count == limit;
        };
    }

    boolean areMetBy(ClusterHealth health, int nodeCount) {
        boolean enoughActive = activeShards.equals(ActiveShardCount.ALL)
                ? health.unassigned() == 0 && health.initializing() == 0
                : health.active() >= activeShards.count();
        return health.status().compareTo(status) <= 0
                && enoughActive
                && nodes.test(nodeCount)
                && !(noRelocating && health.relocating() > 0)
                && !(noInitializing && health.initializing() > 0);
    }
}
