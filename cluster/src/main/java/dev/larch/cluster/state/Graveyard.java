package dev.larch.cluster.state;

import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The tombstones of deleted indices, by UUID. A node erases the files of an index only if it has one. The oldest
 * are dropped, so a node that was away for very long keeps such files, and they dangle.
 */
public final class Graveyard {
    private static final Section<Tombstone> SECTION = Section.of("index_graveyard", Tombstone::read, Tombstone::toJson);
    private static final int KEPT = 500;

    /** Old tombstones go in batches, so that most deletions need not sort them. */
    private static final int SLACK = 100;

    private Graveyard() {}

    public static Set<String> uuids(ClusterState state) {
        return SECTION.keys(state);
    }

    public static boolean has(ClusterState state, String uuid) {
        return SECTION.has(state, uuid);
    }

    /** The UUIDs that have a tombstone in the later state alone. */
    public static List<String> added(ClusterState before, ClusterState after) {
        return SECTION.changed(before, after)
                ? uuids(after).stream().filter(uuid -> !has(before, uuid)).toList()
                : List.of();
    }

    /** Adds a tombstone, and forgets what else the state knew of the index's files. */
    public static ClusterState bury(ClusterState state, IndexKey index) {
        Tombstone tombstone = new Tombstone(index.name(), state.version());
        return SECTION.put(pruned(HeldData.forget(state, index.uuid())), index.uuid(), tombstone);
    }

    /** Tombstones that no node has seen yet stay, however many indices are deleted at once. */
    private static ClusterState pruned(ClusterState state) {
        Map<String, Tombstone> tombstones = SECTION.in(state);
        if (tombstones.size() < KEPT + SLACK) {
            return state;
        }
        Set<String> oldest = tombstones.entrySet().stream()
                .filter(entry -> entry.getValue().stateVersion() < state.version())
                .sorted(Map.Entry.comparingByValue(
                        Comparator.comparingLong(Tombstone::stateVersion).reversed()))
                .skip(KEPT)
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
        return SECTION.removeKeys(state, oldest::contains);
    }

    private record Tombstone(String indexName, long stateVersion) {
        static Tombstone read(JsonObject json) {
            JsonFields fields = json.fields("tombstone");
            return new Tombstone(fields.string("index_name", ""), fields.longValue("state_version", 0));
        }

        JsonObject toJson() {
            return JsonObject.of("index_name", indexName).with("state_version", stateVersion);
        }
    }
}
