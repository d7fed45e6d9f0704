package dev.larch.node.documents.read;

import dev.larch.cluster.shards.ShardCalls;
import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.documents.routing.DocumentRouting;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.IndexTarget;
import dev.larch.node.names.Names;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** Sends reads by id to the shards that hold the documents. */
public final class DocumentReader {
    private final Names names;
    private final Indices indices;
    private final ShardCalls shardCalls;
    private final ThreadPools pools;
    private final MemoryBreaker breaker;

    public DocumentReader(
            Names names,
            Indices indices,
            ShardCalls shardCalls,
            ThreadPools pools,
            MemoryBreaker breaker,
            Clock clock) {
        this.names = names;
        this.indices = indices;
        this.shardCalls = shardCalls;
        this.pools = pools;
        this.breaker = breaker;
        shardCalls.register(ShardGets.class, Pool.VIRTUAL, (gets, copy) -> gets.run(copy, pools, breaker, clock));
    }

    public GetResult get(GetRequest request) {
        Routed routed = route(names.resolveForRead(request.index()), request);
        GetResult result = shardCalls
                .onAnyCopy(routed.shard(), request.preference(), new ShardGets(List.of(routed.request())))
                .getFirst();
        LarchException failure = result.failure();
        if (failure != null) {
            throw failure;
        }
        return result;
    }

    /** Each read succeeds or fails alone. The first one's preference, refresh and real-time flag count for all. */
    public List<GetResult> getAll(List<GetRequest> requests) {
        GetResult[] results = new GetResult[requests.size()];
        Map<String, IndexTarget> targets = new HashMap<>();
        Map<ShardId, Group> groups = new LinkedHashMap<>();
        for (int position = 0; position < results.length; position++) {
            GetRequest request = requests.get(position);
            try {
                Routed routed = route(targets.computeIfAbsent(request.index(), names::resolveForRead), request);
                Group group =
                        groups.computeIfAbsent(routed.shard(), _ -> new Group(new ArrayList<>(), new ArrayList<>()));
                group.positions().add(position);
                group.requests().add(routed.request());
            } catch (LarchException failure) {
                IndexTarget target = targets.get(request.index());
                results[position] = GetResult.failed(
                        target == null ? request.index() : target.metadata().name(), request, failure);
            }
        }
        List<Supplier<Boolean>> calls = new ArrayList<>();
        groups.forEach((shard, group) -> calls.add(() -> read(shard, group, results)));
        pools.callAll(Pool.VIRTUAL, calls);
        return Arrays.asList(results);
    }

    private boolean read(ShardId shard, Group group, GetResult[] results) {
        List<GetResult> found;
        try {
            found = RequestMemory.step(breaker, "<get>", () -> readCounted(shard, group));
        } catch (LarchException failure) {
            found = group.requests().stream()
                    .map(request -> GetResult.failed(shard.indexName(), request, failure))
                    .toList();
        }
        for (int index = 0; index < found.size(); index++) {
            results[group.positions().get(index)] = found.get(index);
        }
        return true;
    }

    /** A copy on this node counts as it reads. What came from another node is counted here. */
    private List<GetResult> readCounted(ShardId shard, Group group) {
        List<GetResult> found =
                shardCalls.onAnyCopy(shard, group.requests().getFirst().preference(), new ShardGets(group.requests()));
        RequestMemory memory = RequestMemory.current();
        if (memory.bytes() == 0) {
            memory.add(found.stream().mapToLong(ShardGets::heapBytes).sum(), "<get>");
        }
        return found;
    }

    private Routed route(IndexTarget target, GetRequest request) {
        DocumentRouting routing = new DocumentRouting(target.metadata());
        String value = target.routing(request.routing());
        if (value == null) {
            Mapping mapping = indices.schemaOf(target.metadata()).mapping();
            String type = Objects.requireNonNullElse(request.type(), DocumentKey.DEFAULT_TYPE);
            if (mapping.routingRequired(mapping.resolveType(type))) {
                throw routing.routingMissing(type, request.id());
            }
        }
        return new Routed(routing.shard(request.id(), value), request.withRouting(value));
    }

    private record Routed(ShardId shard, GetRequest request) {}

    private record Group(List<Integer> positions, List<GetRequest> requests) {}
}
