package dev.larch.cluster.placement;

import dev.larch.cluster.state.ClusterState;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import org.jspecify.annotations.Nullable;

/** The size and the free space of the disk that holds a node's data. */
public record DiskUsage(long totalBytes, long freeBytes) {
    private static final String SECTION = "disks";

    /** What the node last reported. A node reports when it crosses a watermark, so most have no entry. */
    public static @Nullable DiskUsage reportedBy(ClusterState state, String nodeId) {
        JsonObject entry = state.section(SECTION).get(nodeId);
        if (entry == null) {
            return null;
        }
        JsonFields fields = entry.fields(SECTION);
        return new DiskUsage(fields.longValue("total", 0), fields.longValue("free", 0));
    }

    public ClusterState recordIn(ClusterState state, String nodeId) {
        return state.withEntry(
                SECTION, nodeId, JsonObject.of("total", totalBytes).with("free", freeBytes));
    }

    public double freePercent() {
        return totalBytes == 0 ? 100 : 100.0 * freeBytes / totalBytes;
    }
}
