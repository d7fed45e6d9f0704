package dev.larch.node.monitoring.nodes;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which nodes to ask.
 *
 * @param selectors as in {@code _nodes/{selectors}}; empty for all
 * @param timeout how long to wait for each node before it counts as failed; null for as long as it is connected
 */
public record NodeTargets(List<String> selectors, @Nullable Duration timeout) {
    public static NodeTargets of(List<String> selectors) {
        return new NodeTargets(selectors, null);
    }
}
