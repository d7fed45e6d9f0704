package dev.larch.cluster.state;

import dev.larch.common.json.JsonObject;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The tombstones of deleted indices, by UUID. A node erases the files of an index only if it has one. The oldest
 * are dropped, so a node that was away for very long keeps such files, and they dangle.
 */
public final class Graveyard {
    private static final String SECTION = "index_graveyard";
    private static final String VERSION = "state_version";
    private static final int KEPT = 500;

    /** Old tombstones go in batches, so that most deletions need not sort them. */
    private static final int SLACK = 100;

    private Graveyard() {}

    public static Set<String> uuids(ClusterState state) {
        return state.section(SECTION).keySet();
    }

    public static boolean has(ClusterState state, String uuid) {
        return state.section(SECTION).containsKey(uuid);
    }

    /** The UUIDs that have a tombstone in the later state alone. */
    public static List<String> added(ClusterState before, ClusterState after) {
        return before.section(SECTION) == after.section(SECTION)
                ? List.of()
                : uuids(after).stream().filter(uuid -> !has(before, uuid)).toList();
    }

    /** Adds a tombstone, and forgets what else the state knew of the index's files. */
    public static ClusterState bury(ClusterState state, IndexKey index) {
        JsonObject tombstone = JsonObject.of("index_name", index.name()).with(VERSION, state.version());
        return pruned(HeldData.forget(state, index.uuid())).withEntry(SECTION, index.uuid(), tombstone);
    }

    /** Tombstones that no node has seen yet stay, however many indices are deleted at once. */
    private static ClusterState pruned(ClusterState state) {
        Map<String, JsonObject> tombstones = state.section(SECTION);
        if (tombstones.size() < KEPT + SLACK) {
            return state;
        }
        List<String> oldest = tombstones.keySet().stream()
                .filter(uuid -> versionOf(state, uuid) < state.version())
                .sorted(Comparator.comparingLong((String uuid) -> versionOf(state, uuid))
                        .reversed())
                .skip(KEPT)
                .toList();
        ClusterState changed = state;
        for (String uuid : oldest) {
            changed = changed.withEntry(SECTION, uuid, null);
        }
        return changed;
    }

    private static long versionOf(ClusterState state, String uuid) {
        JsonObject tombstone = Objects.requireNonNull(state.section(SECTION).get(uuid));
        return tombstone.fields("tombstone").longValue(VERSION, 0);
    }
}
