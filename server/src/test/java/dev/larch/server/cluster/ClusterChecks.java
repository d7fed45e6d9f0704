package dev.larch.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.shards.ShardCopy;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.index.shard.readers.ShardSearcher;
import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import java.util.List;

/** What the tests of a cluster ask of it again and again. */
final class ClusterChecks {
    private ClusterChecks() {}

    static void createIndex(TestClient client, String index, int shards, int replicas) {
        client.put(
                        "/" + index,
                        "{'settings':{'number_of_shards':" + shards + ",'number_of_replicas':" + replicas + "}}")
                .ok();
    }

    /** Indexes the documents with ids from the first up to the end, each padded to about the given size. */
    static void index(TestClient client, String index, int first, int end, int bytes) {
        StringBuilder body = new StringBuilder();
        String padding = "x".repeat(bytes);
        for (int id = first; id < end; id++) {
            body.append("{'index':{'_id':'%d'}}\n{'number':%d,'padding':'%s'}\n".formatted(id, id, padding));
        }
        TestClient.Response response =
                client.post("/" + index + "/_bulk", body.toString()).ok();
        assertThat(response.bool("errors")).as(response.toString()).isFalse();
    }

    static ShardRouting routing(TestCluster cluster, String index, int shard) {
        int node = cluster.runningNodes().iterator().next();
        return cluster.cluster(node).service().state().routingOf(index).shard(shard);
    }

    static int numberOf(TestCluster cluster, String nodeId) {
        return cluster.runningNodes().stream()
                .filter(node -> cluster.cluster(node).localNode().id().equals(nodeId))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no running node has the id " + nodeId));
    }

    static int primaryNode(TestCluster cluster, String index) {
        return numberOf(cluster, routing(cluster, index, 0).primary().assignedNode());
    }

    static int replicaNode(TestCluster cluster, String index) {
        return numberOf(
                cluster, routing(cluster, index, 0).listedCopies().get(1).assignedNode());
    }

    /** Checks each copy of a one-shard index by itself. */
    static void assertEveryCopyCounts(TestCluster cluster, String index, int copies, long documents) {
        TestClient client = cluster.client();
        assertThat(client.post("/" + index + "/_refresh").ok().number("_shards.successful"))
                .isEqualTo(copies);
        List<CopyRouting> active = routing(cluster, index, 0).activeCopies();
        assertThat(active).hasSize(copies);
        for (CopyRouting copy : active) {
            ShardCopy local = cluster.cluster(numberOf(cluster, copy.assignedNode())).localShards().copies().stream()
                    .filter(each -> each.id().indexName().equals(index))
                    .findFirst()
                    .orElseThrow();
            try (ShardSearcher searcher = local.shard().acquireSearcher()) {
                assertThat(searcher.reader().numDocs()).isEqualTo(documents);
            }
        }
    }

    static void move(TestClient client, String index, int from, int to) {
        client.post(
                        "/_cluster/reroute",
                        "{'commands':[{'move':{'index':'%s','shard':0,'from_node':'%s','to_node':'%s'}}]}"
                                .formatted(index, TestCluster.name(from), TestCluster.name(to)))
                .ok();
    }
}
