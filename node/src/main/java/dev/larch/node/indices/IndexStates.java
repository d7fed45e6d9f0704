package dev.larch.node.indices;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.Graveyard;
import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.IndexRouting;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.repository.RunningSnapshot;
import dev.larch.node.upkeep.ShardUpkeep;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Deletes, closes and opens indices. */
public final class IndexStates {

    private final ClusterService service;
    private final Names names;
    private final Indices indices;
    private final ShardUpkeep upkeep;

    public IndexStates(ClusterService service, Names names, Indices indices, ShardUpkeep upkeep) {
        this.service = service;
        this.names = names;
        this.indices = indices;
        this.upkeep = upkeep;
        service.register(DeleteIndex.class, (change, state) -> without(state, change.indices()));
        service.register(CloseIndices.class, IndexStates::applyClose);
        service.register(OpenIndices.class, this::applyOpen);
    }

    public boolean delete(IndexSelection selection, ChangeTimeouts timeouts) {
        List<IndexKey> keys = names.resolveDestructive(selection, IndexAccess.DELETE).stream()
                .map(ResolvedIndex::key)
                .toList();
        return keys.isEmpty() || service.change(new DeleteIndex(keys), timeouts);
    }

    public ChangedIndices close(IndexSelection selection, ActiveShardCount activeShards, ChangeTimeouts timeouts) {
        if (!Indices.CLOSE_ENABLED.get(service.settings())) {
            throw ErrorCode.ILLEGAL_STATE
                    .error("closing indices is disabled - set [" + Indices.CLOSE_ENABLED.key() + ": true] to enable it")
                    .withStatus(400);
        }
        List<IndexMetadata> open = names.resolveDestructive(selection, IndexAccess.METADATA_WRITE).stream()
                .map(ResolvedIndex::metadata)
                .filter(index -> !index.closed())
                .toList();
        List<IndexKey> keys = open.stream().map(IndexKey::of).toList();
        Acknowledgement result = new Acknowledgement(true, false);
        if (!keys.isEmpty()) {
            result = indices.submitAndStart(new CloseIndices(keys), keys, activeShards, timeouts);
            upkeep.settle(open);
        }
        return new ChangedIndices(result, keys);
    }

    public Acknowledgement open(IndexSelection selection, ActiveShardCount activeShards, ChangeTimeouts timeouts) {
        List<IndexKey> keys = names.resolveDestructive(selection, IndexAccess.METADATA_WRITE).stream()
                .map(ResolvedIndex::key)
                .toList();
        return indices.submitAndStart(new OpenIndices(keys), keys, activeShards, timeouts);
    }

    /** The state after the deletion of the indices. */
    public static ClusterState without(ClusterState state, List<IndexKey> keys) {
        RunningSnapshot.requireNotHeld(state, keys, "delete");
        Map<String, IndexMetadata> definitions = new TreeMap<>(state.indices());
        Map<String, IndexRouting> routing = new TreeMap<>(state.routing());
        ClusterState changed = state;
        for (IndexKey key : keys) {
            if (key.existsIn(state)) {
                changed = Graveyard.bury(changed, key);
                definitions.remove(key.name());
                routing.remove(key.name());
            }
        }
        assert definitions.keySet().equals(routing.keySet()) : "each index has its routing";
        return changed.withIndices(definitions, routing);
    }

    private static ClusterState applyClose(CloseIndices change, ClusterState state) {
        RunningSnapshot.requireNotHeld(state, change.indices(), "close");
        ClusterState changed = state;
        for (IndexKey key : change.indices()) {
            boolean restoring = state.routingOf(key.name()).shards().stream()
                    .anyMatch(shard -> shard.source().kind() == RecoverySource.Kind.SNAPSHOT
                            && shard.primary().isAssigned());
            if (restoring) {
                throw LarchException.illegalArgument(
                        "Cannot close indices that are being restored: [" + key.name() + "]");
            }
            changed = changed.withIndex(key.in(state).withClosed(true));
        }
        return changed;
    }

    private ClusterState applyOpen(OpenIndices change, ClusterState state) {
        ClusterState changed = state;
        for (IndexKey key : change.indices()) {
            IndexMetadata index = key.in(state);
            if (index.closed()) {
                indices.creation().checkShardLimit(changed, index.numberOfShards() * (index.numberOfReplicas() + 1L));
                changed = changed.withIndex(index.withClosed(false));
            }
        }
        return changed;
    }

    private record DeleteIndex(List<IndexKey> indices) {}

    private record CloseIndices(List<IndexKey> indices) {}

    private record OpenIndices(List<IndexKey> indices) {}
}
