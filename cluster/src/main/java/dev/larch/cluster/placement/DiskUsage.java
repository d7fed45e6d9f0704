package dev.larch.cluster.placement;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.Section;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import org.jspecify.annotations.Nullable;

/** The size and the free space of the disk that holds a node's data. */
public record DiskUsage(long totalBytes, long freeBytes) {
    private static final Section<DiskUsage> SECTION = Section.of("disks", DiskUsage::read, DiskUsage::toJson);

    /** What the node last reported. A node reports when it crosses a watermark, so most have no entry. */
    public static @Nullable DiskUsage reportedBy(ClusterState state, String nodeId) {
        return SECTION.get(state, nodeId);
    }

    private static DiskUsage read(JsonObject json) {
        JsonFields fields = json.fields("disk");
        return new DiskUsage(fields.longValue("total", 0), fields.longValue("free", 0));
    }

    public ClusterState recordIn(ClusterState state, String nodeId) {
        return SECTION.put(state, nodeId, this);
    }

    private JsonObject toJson() {
        return JsonObject.of("total", totalBytes).with("free", freeBytes);
    }

    public double freePercent() {
        return totalBytes == 0 ? 100 : 100.0 * freeBytes / totalBytes;
    }
}
