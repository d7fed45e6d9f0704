package dev.larch.server.storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.disk.DefinitionFile;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.HeldData;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.nio.file.Path;

/** A single node on a given folder, with what the tests of its files ask of it. */
public final class LoneNode implements AutoCloseable {
    private final Path data;
    private final Larch larch;

    public LoneNode(Path data) {
        this.data = data;
        this.larch = Larch.builder()
                .port(0)
                .data(data)
                .setting("node.name", "lone")
                .setting("path.repo", data.resolveSibling("snapshots").toString())
                .start();
    }

    public TestClient client() {
        return new TestClient(larch.uri());
    }

    private ClusterState state() {
        return larch.node().cluster().service().state();
    }

    public String uuid(String index) {
        return state().requireIndex(index).uuid();
    }

    public void create(String index) {
        client().put("/" + index, "{'settings':{'number_of_replicas':0,'refresh_interval':-1}}")
                .ok();
    }

    /** Writes each document as an entry of its own. */
    public void write(String index, int first, int end) {
        for (int id = first; id < end; id++) {
            client().put("/" + index + "/_doc/" + id, "{'text':'document-" + id + "'}")
                    .ok();
        }
    }

    /** Gives a new index two flushed segments of two and three documents, and four more documents in its log. */
    public void fill(String index) {
        create(index);
        write(index, 0, 2);
        client().post("/" + index + "/_flush").ok();
        write(index, 2, 5);
        client().post("/" + index + "/_flush").ok();
        write(index, 5, 9);
    }

    public long count(String index) {
        client().get("/_cluster/health/" + index + "?wait_for_status=yellow&timeout=60s")
                .ok();
        client().post("/" + index + "/_refresh").ok();
        return client().get("/" + index + "/_count").ok().number("count");
    }

    /** Waits until the first shard has failed for good, and returns why. */
    public String awaitRefusal(String index) {
        Eventually.holds(() -> {
            CopyRouting primary = state().routingOf(index).shard(0).primary();
            assertThat(primary.isAssigned()).as(index + " is assigned").isFalse();
            assertThat(primary.failures()).isEqualTo(5);
        });
        assertThat(client().get("/" + index + "/_count").status()).isEqualTo(503);
        return client().post("/_cluster/allocation/explain", "{'index':'" + index + "','shard':0,'primary':true}")
                .ok()
                .string("unassigned_info.details");
    }

    public void forcePrimary(String command, String index) {
        String body = "{'commands':[{'%s':{'index':'%s','shard':0,'node':'lone','accept_data_loss':true}}]}";
        client().post("/_cluster/reroute", body.formatted(command, index)).ok();
    }

    /** Copies the folder as a crash would leave it, once the node has nothing more to record. */
    public void crashInto(Path target) {
        Eventually.holds(() -> {
            ClusterState state = state();
            for (IndexMetadata index : state.indices().values()) {
                assertThat(HeldData.of(state, index.uuid(), 0, 0).isNothing()).isFalse();
                assertThat(DefinitionFile.read(data.resolve("indices").resolve(index.uuid())))
                        .isEqualTo(index);
            }
        });
        FileDamage.copy(data, target);
    }

    @Override
    public void close() {
        larch.close();
    }
}
