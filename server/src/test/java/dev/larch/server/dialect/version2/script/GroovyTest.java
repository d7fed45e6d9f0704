package dev.larch.server.dialect.version2.script;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroovyTest {
    private static Larch larch;
    private static TestClient client;

    @BeforeAll
    static void start() {
        larch = Larch.builder()
                .temporary()
                .setting("compatibility.version", "2.4")
                .start();
        client = new TestClient(larch.uri());
        client.put("/scripted", "{'mappings': {'note': {'dynamic': false}}}").ok();
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ctx._source.n += count | {"n":5,"tags":["red"]}
            ctx._source.tags += tag | {"n":1,"tags":["red","blue"]}
            ctx._source.tags += [tag, 'green'] | {"n":1,"tags":["red","blue","green"]}
            ctx._source.tags << tag | {"n":1,"tags":["red","blue"]}
            ctx._source.remove("tags") | {"n":1}
            ctx._source.tags.contains(tag) ? ctx.op = "delete" : ctx._source.n = 7 | {"n":7,"tags":["red"]}
            ctx._source.n > 0 ? (ctx._source.n = 2) : (ctx.op = "none") | {"n":2,"tags":["red"]}
            ctx._source.n = count > 3 ? 8 : 9 | {"n":8,"tags":["red"]}
            total = max(count, 2)~ctx._source.n = (int) total | {"n":4,"tags":["red"]}
            if (ctx._source.n == 1) { ctx._source.n += count } else { ctx._source.n = 0 } | {"n":5,"tags":["red"]}
            if (ctx._source.n == 2)~ctx._source.n = 0~else~ctx._source.tags += tag | {"n":1,"tags":["red","blue"]}
            for (each in [1, 2]) { ctx._source.n += each }; ctx._source.tags = [first: tag] | {"n":4,"tags":{"first":"blue"}}
            """)
    void oneLinersMeanWhatTheyDid(String script, String expected) {
        String document = "/scripted/note/1";
        client.put(document, "{'n': 1, 'tags': ['red']}").ok();

        JsonObject update =
                JsonObject.of("script", script.replace('~', '\n')).with("params", Map.of("count", 4, "tag", "blue"));
        client.send("POST", document + "/_update", update.toString()).ok();
        assertThat(client.get(document + "/_source").json()).isEqualTo(JsonText.parse(expected));
    }
}
