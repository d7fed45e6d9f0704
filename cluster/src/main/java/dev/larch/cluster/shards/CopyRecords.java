package dev.larch.cluster.shards;

import dev.larch.cluster.log.Reach;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.HeldData;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.index.shard.definition.ShardId;
import java.util.ArrayList;
import java.util.List;

/**
 * Brings up to date what is recorded of the open copies outside their own folders: the definition of their index, and
 * the state's record that they have held data. It runs now and then, so that no write and no new index waits for it.
 */
final class CopyRecords {
    private final ShardContext context;

    CopyRecords(ShardContext context) {
        this.context = context;
        context.service().register(CopiesHoldData.class, CopyRecords::apply);
    }

    void update(List<CopySlot> slots) {
        storeDefinitions(slots);
        ClusterState state = context.service().state();
        List<Holding> unrecorded = new ArrayList<>();
        for (CopySlot slot : slots) {
            Reach reach = slot.reach();
            if (reach != null && isNews(state, slot.id(), reach)) {
                unrecorded.add(new Holding(slot.id(), reach));
            }
        }
        if (!unrecorded.isEmpty() && context.service().masterId() != null) {
            ShardReports.send(context.service(), new CopiesHoldData(unrecorded));
        }
    }

    void storeDefinitions(List<CopySlot> slots) {
        ClusterState state = context.service().state();
        for (CopySlot slot : slots) {
            IndexMetadata index = state.index(slot.id().indexName(), slot.id().indexUuid());
            if (index != null && slot.copy() != null && !context.indexFolders().isStored(index)) {
                context.disk().run(() -> context.indexFolders().store(index));
            }
        }
    }

    /** A record that says too much is replaced too: it is from before damage was dropped. */
    private static boolean isNews(ClusterState state, ShardId id, Reach reach) {
        ShardRouting routing = state.shard(id.indexName(), id.indexUuid(), id.number());
        if (routing == null
                || routing.generation() != reach.generation()
                || routing.source().isNew()) {
            return false;
        }
        Reach recorded = HeldData.of(state, id.indexUuid(), id.number(), reach.generation());
        return recorded.isNothing()
                ? !reach.isNothing()
                : recorded.position() > reach.position() || (recorded.checkpointed() && !reach.checkpointed());
    }

    private static ClusterState apply(CopiesHoldData report, ClusterState state) {
        ClusterState changed = state;
        for (Holding copy : report.copies()) {
            if (isNews(state, copy.shard(), copy.reach())) {
                changed = HeldData.with(
                        changed, copy.shard().indexUuid(), copy.shard().number(), copy.reach());
            }
        }
        return changed;
    }

    private record Holding(ShardId shard, Reach reach) {}

    private record CopiesHoldData(List<Holding> copies) {}
}
