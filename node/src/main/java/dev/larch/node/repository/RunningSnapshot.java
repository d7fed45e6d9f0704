package dev.larch.node.repository;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.Section;
import dev.larch.cluster.state.SectionDisplay;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.Collection;
import java.util.List;

/**
 * A snapshot or clone in progress, as the cluster state holds it.
 *
 * @param runner the ephemeral id of the node that conducts it
 */
public record RunningSnapshot(String repository, SnapshotInfo info, String runner, boolean aborted) {
    /** By the UUID of the snapshot. */
    public static final Section<RunningSnapshot> SECTION = Section.of(
                    "snapshots", RunningSnapshot::parse, RunningSnapshot::toJson)
            .shown(new SectionDisplay<>(
                    SectionDisplay.Place.CUSTOMS,
                    "snapshots",
                    contents -> JsonObject.of("snapshots", contents.stored().values())));

    public static Collection<RunningSnapshot> all(ClusterState state) {
        return SECTION.in(state).values();
    }

    /** Whether a running snapshot still needs the index. */
    public static boolean holds(ClusterState state, String index) {
        return all(state).stream()
                .anyMatch(snapshot -> snapshot.info().indices().contains(index));
    }

    /** Refuses to delete or close an index that is being copied. */
    public static void requireNotHeld(ClusterState state, List<IndexKey> indices, String verb) {
        List<String> refused = indices.stream()
                .map(IndexKey::name)
                .filter(name -> holds(state, name))
                .toList();
        if (!refused.isEmpty()) {
            throw ErrorCode.SNAPSHOT_IN_PROGRESS.error("Cannot " + verb + " indices that are being snapshotted: "
                    + refused + ". Try again after snapshot finishes or cancel the currently running snapshot.");
        }
    }

    private static RunningSnapshot parse(JsonObject json) {
        JsonFields fields = json.fields("snapshot");
        return new RunningSnapshot(
                fields.requiredString("repository"),
                SnapshotInfo.parse(json),
                fields.requiredString("runner"),
                fields.bool("aborted", false));
    }

    private JsonObject toJson() {
        return info.toJson()
                .with("repository", repository)
                .with("runner", runner)
                .with("aborted", aborted);
    }

    public ClusterState putInto(ClusterState state) {
        return SECTION.put(state, info.uuid(), this);
    }

    public String label() {
        return "[" + repository + ":" + info.name() + "]";
    }
}
