package dev.larch.node.monitoring.origins;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeAnswer;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.CopyRecovery;
import dev.larch.cluster.shards.LocalShards;
import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.LarchException;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Where the copies of shards came from, and which nodes hold their files. */
public final class ShardOrigins {
    private final ClusterService service;
    private final NodeCalls calls;
    private final Names names;
    private final Clock clock;

    public ShardOrigins(ClusterService service, NodeCalls calls, LocalShards local, Names names, Clock clock) {
        this.service = service;
        this.calls = calls;
        this.names = names;
        this.clock = clock;
        calls.register(ListRecoveries.class, Pool.VIRTUAL, _ -> local.recoveries());
        calls.register(
                FindFiles.class,
                Pool.MANAGEMENT,
                call -> call.shards.stream().filter(local::hasFiles).toList());
    }

    /** In the order of index and shard. */
    public List<Recovery> recoveries(IndexSelection selection, boolean activeOnly) {
        Set<ShardId> wanted = Set.copyOf(shardsOf(selection));
        ClusterState state = service.state();
        List<Recovery> found = new ArrayList<>();
        for (NodeAnswer<List<CopyRecovery>> answer : calls.onEach(state.nodes().keySet(), new ListRecoveries())) {
            for (CopyRecovery copy : Objects.requireNonNullElse(answer.value(), List.<CopyRecovery>of())) {
                if (wanted.contains(copy.shard())) {
                    found.add(Recovery.of(state, copy, answer.nodeId(), clock.millis()));
                }
            }
        }
        found.removeIf(recovery -> activeOnly && recovery.isDone());
        found.sort(Comparator.comparing(Recovery::index)
                .thenComparingInt(recovery -> recovery.copy().shard().number()));
        return found;
    }

    /** Of the shards whose health is one of those given. */
    public ShardStores stores(IndexSelection selection, Set<HealthStatus> statuses) {
        ClusterState state = service.state();
        Map<ShardId, ShardRouting> shards = new HashMap<>();
        Map<ShardId, List<ShardStores.Store>> stores = new LinkedHashMap<>();
        for (ShardId id : shardsOf(selection)) {
            ShardRouting shard = state.shard(id.indexName(), id.indexUuid(), id.number());
            if (shard != null
                    && statuses.contains(ClusterHealth.of(state, shard).status())) {
                shards.put(id, shard);
                stores.put(id, new ArrayList<>());
            }
        }
        Map<String, LarchException> failures = new LinkedHashMap<>();
        for (NodeAnswer<List<ShardId>> answer :
                calls.onEach(state.nodes().keySet(), new FindFiles(List.copyOf(stores.keySet())))) {
            if (answer.failure() != null) {
                failures.put(answer.nodeId(), answer.failure());
            }
            ClusterNode node = Objects.requireNonNull(state.nodes().get(answer.nodeId()));
            for (ShardId id : Objects.requireNonNullElse(answer.value(), List.<ShardId>of())) {
                Objects.requireNonNull(stores.get(id))
                        .add(ShardStores.Store.of(node, Objects.requireNonNull(shards.get(id))));
            }
        }
        stores.values().forEach(ofShard -> ofShard.sort(Comparator.comparing(ShardStores.Store::use)));
        return new ShardStores(stores, failures);
    }

    private List<ShardId> shardsOf(IndexSelection selection) {
        return names.resolve(selection, IndexAccess.MONITOR).stream()
                .flatMap(index -> index.shards().stream())
                .toList();
    }

    private record ListRecoveries() implements Call<List<CopyRecovery>> {}

    private record FindFiles(List<ShardId> shards) implements Call<List<ShardId>> {}
}
