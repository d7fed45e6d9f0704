package dev.larch.server.storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.disk.DefinitionFile;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.common.settings.Settings;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Index folders that come to a node whose cluster state does not know them. */
@Tag("slow")
class DanglingIndicesTest {
    private static final String ACCEPT = "?accept_data_loss=true";

    @TempDir
    Path folder;

    private static List<String> names(TestClient client) {
        return client.get("/_dangling").ok().json().fields("reply").list("dangling_indices").stream()
                .map(entry -> entry.asObject("entry").fields("entry").requiredString("index_name"))
                .toList();
    }

    @Test
    void onOneNodeTheyAreKeptListedImportedAndDeleted() {
        Path crashed = folder.resolve("crashed/indices");
        Map<String, String> uuids = new HashMap<>();
        try (LoneNode node = new LoneNode(folder.resolve("old"))) {
            for (String index : List.of("books", "junk", "nameless")) {
                node.fill(index);
                uuids.put(index, node.uuid(index));
            }
            node.client().put("/books/_alias/library").ok();
            Path definition = DefinitionFile.in(folder.resolve("old/indices").resolve(uuids.get("books")));
            node.crashInto(folder.resolve("earlier"));
            node.client().put("/books/_doc/late", "{'year':1999}").ok();
            node.crashInto(crashed.getParent());
            // The crash came before the definition had the last field.
            Path relative = folder.resolve("old").relativize(definition);
            DurableFiles.replace(
                    crashed.resolveSibling(relative),
                    FileDamage.read(folder.resolve("earlier").resolve(relative)));
        }
        DurableFiles.delete(DefinitionFile.in(crashed.resolve(uuids.get("nameless"))));
        Path data = folder.resolve("new");
        new LoneNode(data).close();
        FileDamage.copy(crashed, data.resolve("indices"));

        try (LoneNode node = new LoneNode(data)) {
            TestClient client = node.client();
            String books = "/_dangling/" + uuids.get("books");
            assertThat(names(client)).containsExactlyInAnyOrder("books", "junk", "_na_");
            assertThat(client.get("/_dangling").number("_nodes.successful")).isEqualTo(1);
            assertThat(client.post(books).string("error.reason")).isEqualTo("accept_data_loss must be set to true");
            assertThat(client.delete(books).status()).isEqualTo(400);
            assertThat(client.delete("/_dangling/..%2Fstate" + ACCEPT).string("error.reason"))
                    .startsWith("No dangling index");
            assertThat(client.post("/_dangling/" + uuids.get("nameless") + ACCEPT)
                            .string("error.reason"))
                    .contains("cannot be imported");

            node.create("books");
            assertThat(client.delete("/_dangling/" + node.uuid("books") + ACCEPT)
                            .status())
                    .isEqualTo(400);
            assertThat(client.post(books + ACCEPT).string("error.type")).isEqualTo("resource_already_exists_exception");
            client.delete("/books").ok();

            assertThat(client.post(books + ACCEPT).status()).isEqualTo(202);
            assertThat(node.count("library")).isEqualTo(10);
            assertThat(client.get("/books/_count?q=year:1999").number("count")).isEqualTo(1);
            assertThat(client.get("/books/_mapping").string("books.mappings.properties.year.type"))
                    .isEqualTo("long");
            node.write("books", 20, 21);

            for (String index : List.of("junk", "nameless")) {
                assertThat(client.delete("/_dangling/" + uuids.get(index) + ACCEPT)
                                .status())
                        .isEqualTo(202);
            }
            assertThat(names(client)).isEmpty();
            Eventually.holds(
                    () -> assertThat(DurableFiles.list(data.resolve("indices"))).containsExactly(uuids.get("books")));
        }
        try (LoneNode node = new LoneNode(data)) {
            assertThat(node.count("books")).isEqualTo(11);
        }
    }

    @Test
    void aNewClusterImportsTheReplicatedShardsOfOneThatLostItsState() {
        String uuid;
        try (TestCluster cluster = TestCluster.start(folder, 2, Settings.EMPTY)) {
            TestClient client = cluster.client();
            client.put("/books", "{'settings':{'number_of_shards':2,'number_of_replicas':1}}")
                    .ok();
            cluster.awaitGreen();
            for (int id = 0; id < 20; id++) {
                client.put("/books/_doc/" + id, "{'number':" + id + "}").ok();
            }
            uuid = cluster.cluster(0).service().state().requireIndex("books").uuid();
        }
        try (TestCluster cluster = TestCluster.start(folder.resolve("new"), 2, Settings.EMPTY)) {
            for (int node = 0; node < 2; node++) {
                Path old = folder.resolve(TestCluster.name(node));
                FileDamage.copy(old.resolve("indices"), cluster.dataFolder(node).resolve("indices"));
                for (String group : DurableFiles.list(old.resolve("groups"))) {
                    FileDamage.copy(
                            old.resolve("groups").resolve(group),
                            cluster.dataFolder(node).resolve("groups").resolve(group));
                }
            }
            TestClient client = cluster.client(1);
            assertThat(client.get("/_dangling")
                            .at("dangling_indices.0.node_ids.1")
                            .isNull())
                    .isFalse();

            client.post("/_dangling/" + uuid + ACCEPT).ok();
            cluster.awaitGreen();

            client.put("/books/_doc/new?refresh=true", "{'number':20}").ok();
            client.post("/books/_refresh").ok();
            for (int node = 0; node < 2; node++) {
                assertThat(cluster.client(node)
                                .get("/books/_count?preference=_only_local")
                                .number("count"))
                        .isEqualTo(21);
            }
            assertThat(names(client)).isEmpty();
        }
        assertASingleNodeKeepsWhatItAddsTo(folder.resolve("new/node-0/indices"), uuid);
    }

    /** The folder still names a group, whose log must not replace the local one when the node founds a cluster. */
    private void assertASingleNodeKeepsWhatItAddsTo(Path indices, String uuid) {
        Path data = folder.resolve("lone");
        try (LoneNode node = new LoneNode(data)) {
            FileDamage.copy(indices, data.resolve("indices"));
            node.client().post("/_dangling/" + uuid + ACCEPT).ok();
            long documents = node.count("books");
            node.write("books", 30, 35);
            assertThat(node.count("books")).isEqualTo(documents + 5).isGreaterThanOrEqualTo(25);
        }
        assertThat(FileDamage.files(data.resolve("indices"), "group\\.json")).isEmpty();
    }
}
