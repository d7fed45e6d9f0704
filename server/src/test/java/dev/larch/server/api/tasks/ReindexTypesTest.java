package dev.larch.server.api.tasks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The source {@code forum} has a topic 1, a reply 2 to it, a user 1 and a tag 3. */
class ReindexTypesTest {
    private static Larch larch;
    private static TestClient client;
    private static TestClient version2;

    @BeforeAll
    static void start() {
        larch = Larch.builder()
                .temporary()
                .setting("reindex.remote.whitelist", "127.0.0.1:*")
                .start();
        client = new TestClient(larch.uri());
        version2 = client.withHeader("Larch-Dialect", "2.4");
        createForum("forum");
        for (String document : List.of("topic/1?", "reply/2?parent=1&", "user/1?", "tag/3?")) {
            version2.put("/forum/" + document + "refresh=true", "{'n': 1}").ok();
        }
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    @AfterEach
    void deleteCopies() {
        client.delete("/copy*").ok();
    }

    private static void createForum(String name) {
        version2.put(
                        "/" + name,
                        "{'settings': {'number_of_shards': 2}, 'mappings': {'topic': {}, 'reply': {'_parent': {'type': 'topic'}}}}")
                .ok();
    }

    private static String body(String types, String source, String destination, String script) {
        return "{'source': {'index': 'forum', 'type': '" + types + "'" + source + "}, 'dest': {'index': 'copy'"
                + destination + "}"
                + (script.isEmpty() ? "" : ", 'script': {'source': '" + script + "', 'lang': 'painless'}") + "}";
    }

    private static TestClient.Response reindex(String types, String destination, String script) {
        return client.post("/_reindex?refresh=true", body(types, "", destination, script));
    }

    @ParameterizedTest
    @CsvSource({"slices=1", "slices=2", "wait_for_completion=false"})
    void version2KeepsEveryTypeInANewIndex(String parameter) {
        TestClient.Response response = version2.post(
                        "/_reindex?refresh=true&" + parameter, body("topic,user", "", "", ""))
                .ok();
        if (response.json().has("task")) {
            client.get("/_tasks/" + response.string("task") + "?wait_for_completion=true")
                    .ok();
        }
        version2.get("/copy/topic/1").ok();
        version2.get("/copy/user/1").ok();
        assertThat(client.get("/copy/_settings").number("copy.settings.index.number_of_shards"))
                .isEqualTo(5);
    }

    @Test
    void version6KeepsTheTypeAndRefusesASecond() {
        TestClient version6 = client.withHeader("Larch-Dialect", "6.8");
        version6.post("/_reindex?refresh=true", body("topic", "", "", "")).ok();
        assertThat(version6.get("/copy/_search").string("hits.hits.0._type")).isEqualTo("topic");
        TestClient.Response second = version6.post("/_reindex", body("user", "", "", ""));
        assertThat(second.status()).isEqualTo(400);
        assertThat(second.string("failures.0.type")).isEqualTo("user");
        assertThat(version6.get("/copy/topic/1").number("_version")).isOne();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            slices=1 | ``              | ``
            slices=2 | `, 'size': 1`   | ``
            slices=1 | `, 'sort': 'n'` | ``
            slices=1 | ``              | ctx._source.n = 2
            slices=1 | ``              | ctx._id += 0
            slices=1 | `, 'size': 1, 'remote': {'host': 'SELF'}` | ``
            """)
    void equalIdsOfDifferentTypesDoNotOverwriteEachOther(String parameter, String source, String script) {
        String options = source.replace("SELF", larch.uri().toString());
        TestClient.Response response = client.post("/_reindex?" + parameter, body("topic,user", options, "", script));
        assertThat(response.status()).as("%s", response).isEqualTo(400);
        assertThat(response.string("error.reason")).contains("[forum][topic][1]", "[forum][user][1]");
        assertThat(client.get("/copy/_doc/1").text()).doesNotContain("\"_version\":2");
    }

    @Test
    void typesMergeWhereNothingIsLostOrThatIsAskedFor() {
        assertThat(reindex("topic,tag", "", "").ok().number("created")).isEqualTo(2);
        assertThat(reindex("topic,user", ", 'type': '_doc'", "").ok().number("updated"))
                .isEqualTo(2);
        assertThat(reindex("topic,user", "", "ctx._id = ctx._type + ctx._id")
                        .ok()
                        .number("created"))
                .isEqualTo(2);
        assertThat(reindex("topic,user", "", "ctx._index = \\'copy-\\' + ctx._type")
                        .ok()
                        .number("created"))
                .isEqualTo(2);
    }

    @Test
    void aParentIsKeptWhereItIsMapped() {
        createForum("copy");
        assertThat(reindex("_all", "", "").ok().number("created")).isEqualTo(4);
        assertThat(version2.get("/copy/reply/2?parent=1").string("_parent")).isEqualTo("1");
    }

    @Test
    void aParentIsNotDroppedUnasked() {
        assertThat(reindex("reply", "", "").string("error.reason")).contains("[forum][reply][2]", "[_parent]");
        assertThat(reindex("reply", "", "ctx._source.n = 2").status()).isEqualTo(400);
        TestClient.Response intoNewIndex = version2.post("/_reindex", body("reply", "", "", ""));
        assertThat(intoNewIndex.status()).isEqualTo(400);
        assertThat(intoNewIndex.string("failures.0.id")).isEqualTo("2");
        assertThat(version2.post("/_reindex", body("reply", "", "", "")).status())
                .isEqualTo(400);
        assertThat(version2.put("/copy/reply/2?parent=1&routing=1", "{}").status())
                .isEqualTo(400);
    }

    @Test
    void aScriptMayMoveOrDropAParent() {
        reindex("reply", "", "ctx._source.topic = ctx._parent").ok();
        assertThat(client.get("/copy/_doc/2?routing=1").string("_source.topic")).isEqualTo("1");
        assertThat(reindex("reply", "", "ctx._parent = null").ok().number("updated"))
                .isOne();
    }

    @Test
    void aFailingScriptNamesItsDocument() {
        assertThat(reindex("tag", "", "ctx._source.none.size()").string("error.document"))
                .isEqualTo("[forum][tag][3]");
    }
}
