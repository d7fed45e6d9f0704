package dev.larch.node.events;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.Difference;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.json.JsonFields;
import dev.larch.node.freeze.MigrationRecord;
import org.jspecify.annotations.Nullable;

/** Logs what has happened to the definitions of indices, and to their migrations. */
final class IndexEvents {
    private static final EventLog LOG = new EventLog(IndexEvents.class);

    private IndexEvents() {}

    static void log(ClusterState before, ClusterState after) {
        Difference.between(before.indices(), after.indices(), (_, was, is) -> {
            if (was != null && is != null && was.uuid().equals(is.uuid())) {
                changed(was, is);
                return;
            }
            if (was != null) {
                LOG.info("Index [{}] with the UUID {} was deleted", was.name(), was.uuid());
            }
            if (is != null) {
                created(is, after.routingOf(is.name()).shard(0));
            }
        });
        MigrationRecord.SECTION.forEachChange(
                before, after, (uuid, was, is) -> migrationChanged(nameOf(uuid, before), was, is));
    }

    private static void created(IndexMetadata index, ShardRouting firstShard) {
        RecoverySource source = firstShard.source();
        JsonFields details = source.details().fields("source");
        String origin = switch (source.kind()) {
            case SNAPSHOT ->
                ", to be restored from snapshot [" + details.string("repository") + ":" + details.string("snapshot")
                        + "]";
            case LOCAL_SHARDS -> ", to be filled from index [" + details.string("index") + "]";
            case EMPTY_STORE, EXISTING_STORE -> isImported(firstShard) ? ", from dangling files" : "";
        };
        LOG.info(
                "Index [{}] was created with {} shards, {} replicas and the UUID {}{}",
                index.name(),
                index.numberOfShards(),
                index.numberOfReplicas(),
                index.uuid(),
                origin);
    }

    private static boolean isImported(ShardRouting shard) {
        Unassigned why = shard.primary().unassigned();
        return why != null && why.reason() == Unassigned.Reason.DANGLING_INDEX_IMPORTED;
    }

    private static void changed(IndexMetadata before, IndexMetadata after) {
        String name = after.name();
        if (before.closed() != after.closed()) {
            LOG.info("Index [{}] was {}", name, after.closed() ? "closed" : "opened");
        }
        if (before.mappingVersion() != after.mappingVersion()) {
            LOG.info("Index [{}] has a new mapping, version {}", name, after.mappingVersion());
        }
        if (before.settingsVersion() != after.settingsVersion()) {
            SettingEvents.log(LOG, "Index [" + name + "]:", before.settings(), after.settings(), _ -> false);
        }
        Difference.between(
                before.aliases(),
                after.aliases(),
                (alias, _, is) ->
                        LOG.info("Index [{}]: alias [{}] was {}", name, alias, is == null ? "removed" : "set"));
    }

    private static void migrationChanged(
            String index, @Nullable MigrationRecord before, @Nullable MigrationRecord after) {
        if (before == null) {
            LOG.info("The migration of [{}] has begun", index);
        }
        if (isSwitched(after) && !isSwitched(before)) {
            LOG.info("The migration of [{}] has switched to the new mapping", index);
        }
        if (after == null) {
            LOG.info("The migration of [{}] has ended{}", index, isSwitched(before) ? "" : " with the old mapping");
        }
    }

    private static boolean isSwitched(@Nullable MigrationRecord migration) {
        return migration != null && migration.isDecided();
    }

    /** The UUID stands in for the name of an index that is gone. */
    private static String nameOf(String uuid, ClusterState state) {
        return state.indices().values().stream()
                .filter(index -> index.uuid().equals(uuid))
                .map(IndexMetadata::name)
                .findFirst()
                .orElse(uuid);
    }
}
