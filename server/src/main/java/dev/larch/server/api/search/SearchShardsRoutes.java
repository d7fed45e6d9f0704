package dev.larch.server.api.search;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.search.Searches;
import dev.larch.server.api.parameters.IndexParameters;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;

/** {@code _search_shards}: the shard copies that a search would go to. */
public record SearchShardsRoutes(Names names, ClusterService service, ShardCalls shardCalls) {
    private static final ParameterGroup<IndexSelection> SELECTION =
            IndexParameters.selection(IndexOptions.LENIENT_OPEN);

    public void register(Routes routes) {
        routes.endpoint(Operation.SEARCH_SHARDS, Right.READ, this::list)
                .getOrPost("/_search_shards", "/{index}/_search_shards")
                .takes(SELECTION, SearchParams.PREFERENCE, SearchParams.ROUTING, StateParameters.INERT_LOCAL);
    }

    private Reply list(Request request) {
        IndexSelection selection = request.get(SELECTION);
        List<ResolvedIndex> resolved = names.resolve(selection, IndexAccess.METADATA_READ);
        ClusterState state = service.state();
        String preference = request.get(SearchParams.PREFERENCE);
        JsonObject.Builder nodes = JsonObject.builder();
        JsonObject.Builder described = JsonObject.builder();
        List<List<JsonObject>> groups = new ArrayList<>();
        for (ResolvedIndex index : resolved) {
            described.put(index.name(), describe(index));
            for (ShardId shard : Searches.shardsOf(index, request.get(SearchParams.ROUTING), preference)) {
                ShardRouting routing = state.shard(shard.indexName(), shard.indexUuid(), shard.number());
                List<JsonObject> copies = new ArrayList<>();
                for (String nodeId : shardCalls.nodesFor(shard, preference)) {
                    CopyRouting copy = routing == null ? null : routing.copyOn(nodeId);
                    ClusterNode holder = state.nodes().get(nodeId);
                    if (copy != null && holder != null) {
                        copies.add(describe(shard, copy));
                        nodes.put(nodeId, describe(holder));
                    }
                }
                groups.add(copies);
            }
        }
        return Reply.ok(JsonObject.builder()
                .put("nodes", nodes.build())
                .put("indices", described.build())
                .put("shards", groups)
                .build());
    }

    private static JsonObject describe(ResolvedIndex index) {
        List<JsonObject> filters = index.filters();
        JsonObject filter =
                filters.size() == 1 ? filters.getFirst() : JsonObject.of("bool", JsonObject.of("should", filters));
        return JsonObject.builder()
                .putIfPresent("aliases", index.aliases().isEmpty() ? null : new TreeSet<>(index.aliases()))
                .putIfPresent("filter", filters.isEmpty() ? null : filter)
                .build();
    }

    private static JsonObject describe(ShardId shard, CopyRouting copy) {
        return JsonObject.builder()
                .put("state", copy.state().name())
                .put("primary", copy.primary())
                .put("node", copy.node())
                .put("relocating_node", copy.relocatingNode())
                .put("shard", shard.number())
                .put("index", shard.indexName())
                .put("allocation_id", JsonObject.of("id", copy.allocationId()))
                .build();
    }

    private static JsonObject describe(ClusterNode holder) {
        return JsonObject.builder()
                .put("name", holder.name())
                .put("ephemeral_id", holder.ephemeralId())
                .put("transport_address", holder.transportAddress())
                .put("attributes", holder.attributes())
                .build();
    }
}
