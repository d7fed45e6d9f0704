package dev.larch.node.indices;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexKey;
import dev.larch.common.error.ErrorCode;
import java.util.List;

/** The indices that running snapshots still need. Each entry of the section lists them under {@code indices}. */
public final class SnapshotHolds {
    public static final String SECTION = "snapshots";

    private SnapshotHolds() {}

    public static boolean holds(ClusterState state, String index) {
        return state.section(SECTION).values().stream()
                .anyMatch(
                        snapshot -> snapshot.fields(SECTION).strings("indices").contains(index));
    }

    /** Refuses to delete or close an index that is being copied. */
    static void check(ClusterState state, List<IndexKey> indices, String verb) {
        List<String> refused = indices.stream()
                .map(IndexKey::name)
                .filter(name -> holds(state, name))
                .toList();
        if (!refused.isEmpty()) {
            throw ErrorCode.SNAPSHOT_IN_PROGRESS.error("Cannot " + verb + " indices that are being snapshotted: "
                    + refused + ". Try again after snapshot finishes or cancel the currently running snapshot.");
        }
    }
}
