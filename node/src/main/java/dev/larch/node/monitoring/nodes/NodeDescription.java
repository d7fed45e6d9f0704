package dev.larch.node.monitoring.nodes;

import dev.larch.common.concurrent.PoolStats;
import dev.larch.common.settings.Settings;
import dev.larch.node.monitoring.machine.JvmDescription;
import dev.larch.node.monitoring.machine.OsDescription;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What does not change about a node while it runs. A part that takes work to describe is null unless it was asked for.
 *
 * @param settings those that it was started with, without secrets
 * @param aggregations by type, the kinds of value that each takes
 */
public record NodeDescription(
        String apiVersion,
        String larchVersion,
        long pid,
        String httpAddress,
        List<PoolStats> pools,
        long indexingBufferBytes,
        @Nullable Settings settings,
        @Nullable OsDescription os,
        @Nullable JvmDescription jvm,
        @Nullable List<String> processors,
        @Nullable Map<String, List<String>> aggregations) {
    public OsDescription requireOs() {
        return Objects.requireNonNull(os);
    }

    public JvmDescription requireJvm() {
        return Objects.requireNonNull(jvm);
    }
}
