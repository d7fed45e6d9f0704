package dev.larch.cluster.salvage;

import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.log.Reach;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.Graveyard;
import dev.larch.cluster.state.HeldData;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.index.shard.definition.ShardId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * What reading every file of a data folder has found. It changes nothing by itself.
 *
 * @param shards how many shard copies were read
 * @param notes what is worth knowing and is no damage
 */
public record FolderCheck(int shards, List<Damage> damage, List<String> notes) {
    public static FolderCheck run(DataFolder data) {
        StateCheck stateCheck = new StateCheck(data);
        ClusterState state = stateCheck.state();
        List<Damage> damage = new ArrayList<>(stateCheck.damage().stream().toList());
        List<String> notes = new ArrayList<>();
        Map<String, IndexMetadata> claimed = new HashMap<>();
        state.indices().values().forEach(index -> claimed.put(index.uuid(), index));
        int shards = 0;
        for (Map.Entry<String, Set<Integer>> folder : shardsOf(data, stateCheck).entrySet()) {
            String uuid = folder.getKey();
            IndexMetadata index = claimed.containsKey(uuid) ? claimed.get(uuid) : FolderIndex.definitionIn(data, uuid);
            boolean dangling = stateCheck.isComplete() && !claimed.containsKey(uuid);
            if (Graveyard.has(state, uuid)
                    || (dangling && data.shardNumbers(uuid).isEmpty())) {
                continue;
            }
            String name = index == null ? uuid : index.name();
            if (dangling) {
                notes.add("The cluster state does not claim the index [" + name + "] in indices/" + uuid
                        + ". A node keeps it, and lists it under GET /_dangling.");
            }
            for (int number : folder.getValue()) {
                ShardId id = new ShardId(name, uuid, number);
                new ShardCheck(data, id, index, recorded(stateCheck, id))
                        .damage()
                        .ifPresent(damage::add);
                shards++;
            }
        }
        return new FolderCheck(shards, damage, notes);
    }

    /** The shards that have a folder, and those that a mark or the state says should have one. */
    private static Map<String, Set<Integer>> shardsOf(DataFolder data, StateCheck stateCheck) {
        Map<String, Set<Integer>> shards = data.markedShards();
        for (String uuid : DurableFiles.list(data.indicesFolder())) {
            shards.computeIfAbsent(uuid, _ -> new TreeSet<>()).addAll(data.shardNumbers(uuid));
        }
        for (IndexMetadata index : stateCheck.state().indices().values()) {
            for (int number = 0; number < index.numberOfShards(); number++) {
                if (!recorded(stateCheck, new ShardId(index.name(), index.uuid(), number))
                        .isNothing()) {
                    shards.computeIfAbsent(index.uuid(), _ -> new TreeSet<>()).add(number);
                }
            }
        }
        return shards;
    }

    /** The state of a node among others may be old, so it does not say which shards are here. */
    private static Reach recorded(StateCheck stateCheck, ShardId id) {
        ShardRouting routing = stateCheck.state().shard(id.indexName(), id.indexUuid(), id.number());
        return routing == null || !stateCheck.isComplete()
                ? Reach.nothing(0)
                : HeldData.of(stateCheck.state(), id.indexUuid(), id.number(), routing.generation());
    }
}
