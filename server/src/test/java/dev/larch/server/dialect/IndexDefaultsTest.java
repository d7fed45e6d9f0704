package dev.larch.server.dialect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.TestCluster;
import dev.larch.server.embed.Larch;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * An index gets the defaults of the dialect that it was asked for in, whichever thread or node creates it. Every request
 * goes to node 1, which is neither the master nor holds data, so that background jobs run on another node.
 */
class IndexDefaultsTest {
    private static final String SHARDS = "index.number_of_shards";
    private static final String SINGLE_TYPE = "index.mapping.single_type";

    private static TestCluster cluster;
    private static TestClient plain;

    @BeforeAll
    static void start(@TempDir Path folder) {
        cluster = new TestCluster(folder, Settings.EMPTY);
        cluster.startNode(0);
        cluster.startNode(1, Settings.of(Map.of("node.roles", "ingest")));
        cluster.awaitNodes();
        plain = cluster.client(1);
        plain.put("/_template/alone", "{'index_patterns': ['*'], 'settings': {'number_of_replicas': 0}}")
                .ok();
        plain.put("/_ingest/pipeline/nothing", "{'processors': []}").ok();
        fill(plain);
    }

    @AfterAll
    static void stop() {
        cluster.close();
    }

    @AfterEach
    void deleteIndices() {
        plain.delete("/new*,old*").ok();
    }

    private static void fill(TestClient client) {
        for (int id = 0; id < 4; id++) {
            client.put("/source/_doc/" + id + "?refresh=true", "{'n': 1}").ok();
        }
    }

    private static String setting(TestClient client, String key) {
        JsonObject settings = client.get("/new/_settings?flat_settings=true")
                .ok()
                .json()
                .object("new")
                .object("settings");
        return settings.fields("settings").string(key);
    }

    private static void assertDefaultsOf(String dialect, TestClient client) {
        assertThat(setting(client, SHARDS)).isEqualTo(dialect.equals("7.10") ? "1" : "5");
        assertThat(setting(client, SINGLE_TYPE)).isEqualTo(dialect.equals("2.4") ? "false" : null);
    }

    private static String reindex(String source) {
        return "{'source': {'index': 'source'" + source + "}, 'dest': {'index': 'new'}}";
    }

    static Stream<Arguments> waysToCreate() {
        List<List<String>> ways = List.of(
                List.of("/new/thing", "{}"),
                List.of("/new/thing/1/_create", "{}"),
                List.of("/new/thing/1?pipeline=nothing", "{}"),
                List.of("/new/thing/1/_update", "{'doc': {}, 'doc_as_upsert': true}"),
                List.of("/_bulk", "{'index': {'_index': 'new', '_type': 'thing'}}\n{}\n"),
                List.of("/_reindex", reindex("")),
                List.of("/_reindex?slices=2", reindex("")),
                List.of("/_reindex", reindex(", 'sort': 'n'")),
                List.of("/_reindex?wait_for_completion=false", reindex("")),
                List.of("/_reindex?wait_for_completion=false&slices=2", reindex("")));
        return Stream.of("2.4", "6.8", "7.10")
                .flatMap(dialect -> ways.stream().map(way -> Arguments.of(dialect, way.get(0), way.get(1))));
    }

    @ParameterizedTest
    @MethodSource("waysToCreate")
    void aWriteCreatesItsIndex(String dialect, String path, String body) {
        TestClient.Response response =
                plain.withHeader("Larch-Dialect", dialect).post(path, body).ok();
        if (response.json().has("task")) {
            plain.get("/_tasks/" + response.string("task") + "?wait_for_completion=true")
                    .ok();
        }
        assertDefaultsOf(dialect, plain);
    }

    @ParameterizedTest
    @ValueSource(strings = {"2.4", "6.8", "7.10"})
    void anIndexIsCreatedByName(String dialect) {
        plain.withHeader("Larch-Dialect", dialect).put("/new").ok();
        assertDefaultsOf(dialect, plain);
    }

    @ParameterizedTest
    @ValueSource(strings = {"2.4", "6.8", "7.10"})
    void aRolloverCreatesTheNextIndex(String dialect) {
        plain.put("/old", "{'aliases': {'current': {}}}").ok();
        plain.withHeader("Larch-Dialect", dialect)
                .post("/current/_rollover/new")
                .ok();
        assertDefaultsOf(dialect, plain);
    }

    @ParameterizedTest
    @CsvSource({"2.4, _clone, 2", "2.4, _shrink, 1", "6.8, _clone, 2", "6.8, _shrink, 1"})
    void aResizeGoesByItsSource(String dialect, String resize, String shards) {
        plain.put("/old", "{'settings': {'number_of_shards': 2, 'blocks.write': true}}")
                .ok();
        plain.withHeader("Larch-Dialect", dialect)
                .post("/old/" + resize + "/new")
                .ok();
        assertThat(setting(plain, SHARDS)).isEqualTo(shards);
        assertThat(setting(plain, SINGLE_TYPE)).isNull();
    }

    @Test
    void aTemplateWinsOverTheDefaults() {
        plain.put("/_template/two", "{'index_patterns': ['new-two'], 'settings': {'number_of_shards': 2}}")
                .ok();
        plain.withHeader("Larch-Dialect", "6.8").put("/new-two/thing/1", "{}").ok();
        assertThat(plain.get("/new-two/_settings").number("new-two.settings.index.number_of_shards"))
                .isEqualTo(2);
    }

    /** The first document goes to another index, and the throttle then holds the job until it is paused. */
    @ParameterizedTest
    @ValueSource(strings = {"2.4", "6.8"})
    void aJobKeepsTheDefaultsOverARestart(String dialect, @TempDir Path data) {
        String body = """
                {'source': {'index': 'source', 'size': 1}, 'dest': {'index': 'new'},
                 'script': {'lang': 'painless', 'inline': 'if (ctx._id == params.id) ctx._index = params.index',
                            'params': {'id': '0', 'index': 'old'}}}""";
        String task;
        try (Larch larch = Larch.builder().port(0).data(data).start()) {
            TestClient client = new TestClient(larch.uri());
            fill(client);
            task = client.withHeader("Larch-Dialect", dialect)
                    .post("/_reindex?wait_for_completion=false&requests_per_second=0.001", body)
                    .ok()
                    .string("task");
            Eventually.holds(() -> client.get("/old/_doc/0").ok());
            client.post("/_tasks/" + task + "/_pause").ok();
            assertThat(client.get("/new").status()).isEqualTo(404);
        }
        try (Larch larch = Larch.builder().port(0).data(data).start()) {
            TestClient client = new TestClient(larch.uri());
            client.post("/_reindex/" + task + "/_rethrottle?requests_per_second=-1")
                    .ok();
            client.post("/_tasks/" + task + "/_resume").ok();
            client.get("/_tasks/" + task + "?wait_for_completion=true").ok();
            assertDefaultsOf(dialect, client);
        }
    }
}
