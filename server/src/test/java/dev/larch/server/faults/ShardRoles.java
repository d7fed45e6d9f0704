package dev.larch.server.faults;

import dev.larch.common.json.Json;
import dev.larch.server.JsonPaths;
import dev.larch.server.TestClient;
import java.util.stream.IntStream;

/** The numbers of the nodes that vote for the shard which a routing value falls on. */
record ShardRoles(String routing, int primary, int replica, int witness) {
    /** The cluster must be green, with one replica. */
    static ShardRoles of(TestClient client, String routing) {
        TestClient.Response shards = client.get("/" + Workload.INDEX + "/_search_shards?routing=" + routing)
                .ok();
        int primary = holder(shards, true);
        int replica = holder(shards, false);
        int witness = IntStream.range(0, ProcessCluster.SIZE)
                .filter(node -> node != primary && node != replica)
                .findFirst()
                .orElseThrow();
        return new ShardRoles(routing, primary, replica, witness);
    }

    private static int holder(TestClient.Response shards, boolean primary) {
        Json copy = shards.at("shards.0").asList().stream()
                .filter(each -> JsonPaths.find(each, "primary").asBoolean("primary") == primary)
                .findFirst()
                .orElseThrow();
        String name = shards.string("nodes." + JsonPaths.find(copy, "node").asString("node") + ".name");
        return Integer.parseInt(name.substring(name.indexOf('-') + 1));
    }
}
