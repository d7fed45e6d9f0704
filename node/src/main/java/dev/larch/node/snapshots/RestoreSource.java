package dev.larch.node.snapshots;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Versions;
import java.util.Set;
import java.util.stream.Collectors;

/** The snapshot that the primaries of a restored index are filled from, and the name of the index in it. */
record RestoreSource(String repository, String snapshot, String snapshotUuid, String index) {
    static RestoreSource of(RecoverySource source) {
        JsonFields fields = source.details().fields("restore source");
        return new RestoreSource(
                fields.requiredString("repository"),
                fields.requiredString("snapshot"),
                fields.requiredString("snapshot_uuid"),
                fields.requiredString("index"));
    }

    /** The sources of the restores that are still under way. */
    static Set<RestoreSource> inUse(ClusterState state) {
        return state.routing().values().stream()
                .flatMap(index -> index.shards().stream())
                .filter(RestoreSource::isUnderWay)
                .map(shard -> of(shard.source()))
                .collect(Collectors.toSet());
    }

    /** A restore of a shard ends when its primary starts, or when placement gives it up. */
    static boolean isUnderWay(ShardRouting shard) {
        Unassigned why = shard.primary().unassigned();
        return shard.source().kind() == RecoverySource.Kind.SNAPSHOT && (why == null || !why.refused());
    }

    RecoverySource toRecoverySource() {
        return new RecoverySource(
                RecoverySource.Kind.SNAPSHOT,
                JsonObject.builder()
                        .put("repository", repository)
                        .put("snapshot", snapshot)
                        .put("snapshot_uuid", snapshotUuid)
                        .put("version", Versions.API)
                        .put("index", index)
                        .build());
    }
}
