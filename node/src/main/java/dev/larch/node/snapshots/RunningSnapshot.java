package dev.larch.node.snapshots;

import dev.larch.cluster.state.ClusterState;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.node.indices.SnapshotHolds;
import dev.larch.node.snapshots.repository.SnapshotInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot or clone in progress, as the cluster state holds it.
 *
 * @param runner the ephemeral id of the node that conducts it
 */
record RunningSnapshot(String repository, SnapshotInfo info, String runner, boolean aborted) {
    static List<RunningSnapshot> all(ClusterState state) {
        return state.section(SnapshotHolds.SECTION).values().stream()
                .map(RunningSnapshot::parse)
                .toList();
    }

    static @Nullable RunningSnapshot find(ClusterState state, String uuid) {
        JsonObject json = state.section(SnapshotHolds.SECTION).get(uuid);
        return json == null ? null : parse(json);
    }

    private static RunningSnapshot parse(JsonObject json) {
        JsonFields fields = json.fields("snapshot");
        return new RunningSnapshot(
                fields.requiredString("repository"),
                SnapshotInfo.parse(json),
                fields.requiredString("runner"),
                fields.bool("aborted", false));
    }

    ClusterState putInto(ClusterState state) {
        return state.withEntry(
                SnapshotHolds.SECTION,
                info.uuid(),
                info.toJson()
                        .with("repository", repository)
                        .with("runner", runner)
                        .with("aborted", aborted));
    }

    String label() {
        return "[" + repository + ":" + info.name() + "]";
    }
}
