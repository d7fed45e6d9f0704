package dev.larch.cluster.placement;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.common.unit.ByteSizes;

/**
 * Keeps the shards within the heap of the nodes. It goes by an allowance for each shard and not by the heap in use,
 * because an empty shard takes little, and grows with its first write. A closed index keeps its heap, so it counts too.
 */
public final class ShardHeap {
    /** A shard that has been written to holds about half of this. The other half is for requests and caches. */
    static final Setting<Long> PER_SHARD = Setting.bytes("cluster.routing.allocation.heap_per_shard", "600kb")
            .dynamic()
            .describe("The heap that a node must have for each shard; more shards are refused. `0` turns this off.");

    /** So many mapped fields take as much heap as a shard. */
    private static final double FIELDS_PER_SHARD = 150;

    private ShardHeap() {}

    /** Refuses to add or enlarge an index if the data nodes together then have too little heap. */
    public static void requireRoom(ClusterState state, IndexMetadata index, Settings nodeSettings) {
        long perShard = PER_SHARD.get(nodeSettings.updatedWith(state.settings()));
        int dataNodes = state.dataNodes().size();
        if (dataNodes == 0 || state.dataNodes().stream().anyMatch(node -> isUnlimited(node, perShard))) {
            return;
        }
        IndexMetadata before = state.indices().get(index.name());
        double added = weight(index, state, dataNodes) - (before == null ? 0 : weight(before, state, dataNodes));
        if (added <= 0) {
            return;
        }
        double held = state.indices().values().stream()
                .mapToDouble(other -> weight(other, state, dataNodes))
                .sum();
        long room = state.dataNodes().stream()
                .mapToLong(node -> node.heapBytes() / perShard)
                .sum();
        if (held + added > room) {
            throw ErrorCode.VALIDATION.error("Validation Failed: 1: this action would add shards that need ["
                    + ByteSizes.format(Math.round(added * perShard))
                    + "] of heap, but this cluster's shards already need ["
                    + ByteSizes.format(Math.round(held * perShard)) + "] of the data nodes' ["
                    + ByteSizes.format(room * perShard)
                    + "]. Delete indices, add nodes or give them more heap. Setting ["
                    + PER_SHARD.key() + "] is [" + ByteSizes.format(perShard) + "];");
        }
    }

    private static boolean isUnlimited(ClusterNode node, long perShard) {
        return perShard <= 0 || node.heapBytes() <= 0;
    }

    /** In shards. Replicas for which there is no node take nothing, and an even number of copies gets a witness. */
    private static double weight(IndexMetadata index, ClusterState state, int dataNodes) {
        int copies = Math.min(index.numberOfReplicas() + 1, dataNodes);
        int witnesses = copies % 2 == 0 && state.nodes().size() > copies ? 1 : 0;
        return index.numberOfShards() * (copies * (1 + objectsIn(index.mappings()) / FIELDS_PER_SHARD) + witnesses);
    }

    /** Close to the number of fields, without parsing the mapping. */
    private static int objectsIn(JsonObject mappings) {
        int count = 0;
        for (Json member : mappings.members().values()) {
            if (member instanceof JsonObject object) {
                count += 1 + objectsIn(object);
            }
        }
        return count;
    }

    /** Spares the node with the smaller heap, and the nodes that are left when one has gone. */
    static final class Rule extends PlacementRule {
        Rule() {
            super("heap");
        }

        @Override
        Verdict canPlace(Subject subject, ClusterNode node, Layout layout) {
            long perShard = layout.setting(PER_SHARD);
            NodeLoad load = layout.load(node.id());
            // A copy that replaces the node's witness of the same shard adds nothing.
            long held = load.copies
                    + load.witnesses
                    - (node.id().equals(subject.shard().witness()) ? 1L : 0L);
            if (isUnlimited(node, perShard) || held < node.heapBytes() / perShard) {
                return yes("the node has heap for another shard");
            }
            return no("the node's heap of [" + ByteSizes.format(node.heapBytes()) + "] holds no more than its [" + held
                    + "] shards, cluster setting [" + PER_SHARD.key() + "=" + ByteSizes.format(perShard) + "]");
        }
    }
}
