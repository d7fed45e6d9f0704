package dev.larch.server.api.indices;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShardRoomTest {
    @TempDir
    Path folder;

    private Larch start(int roomInShards) {
        return Larch.builder()
                .port(0)
                .data(folder.resolve("data"))
                .setting("path.repo", folder.resolve("repository").toString())
                .setting(
                        "cluster.routing.allocation.heap_per_shard",
                        Runtime.getRuntime().maxMemory() / roomInShards + "b")
                .start();
    }

    private static void assertNoRoom(TestClient.Response reply) {
        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.string("error.reason")).contains("of heap", "heap_per_shard");
    }

    @Test
    void newShardsAreRefusedAndOldOnesOpen() {
        try (Larch larch = start(4)) {
            TestClient client = new TestClient(larch.uri());
            client.put("/wide", "{'settings':{'number_of_shards':2,'blocks.write':true}}")
                    .ok();
            client.put("/kept/_doc/1", "{'n':1}").ok();
            client.put("/_snapshot/backups", "{'type':'fs','settings':{'location':'backups'}}")
                    .ok();
            client.put("/_snapshot/backups/all?wait_for_completion=true").ok();
            assertNoRoom(client.put("/more", "{'settings':{'number_of_shards':2}}"));
            assertNoRoom(client.put("/wide/_split/wider", "{'settings':{'number_of_shards':4}}"));
            assertNoRoom(client.post(
                    "/_snapshot/backups/all/_restore",
                    "{'indices':'wide','rename_pattern':'wide','rename_replacement':'again'}"));
            client.post("/wide/_close").ok();
            assertNoRoom(client.put("/more", "{'settings':{'number_of_shards':2}}"));
        }
        try (Larch smaller = start(1)) {
            TestClient client = new TestClient(smaller.uri());
            client.post("/wide/_open").ok();
            client.get("/_cluster/health?wait_for_status=yellow&wait_for_active_shards=3")
                    .ok();
            client.get("/kept/_doc/1").ok();
            assertNoRoom(client.put("/more/_doc/1", "{}"));
            client.delete("/kept,wide").ok();
            client.put("/more").ok();
        }
    }
}
