package dev.larch.server.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every way of going through the matches of several shards gives each once, in the order of one big page. */
class PagingTest {
    private static final int DOCUMENTS = 230;
    private static Larch larch;
    private static TestClient client;

    @BeforeAll
    static void load() {
        larch = Larch.builder().temporary().start();
        client = new TestClient(larch.uri());
        client.put("/pages", """
                {"settings": {"number_of_shards": 3, "number_of_replicas": 0}, "mappings": {"properties": {
                  "serial": {"type": "long"}, "small": {"type": "integer"}, "word": {"type": "keyword"},
                  "text": {"type": "text"}}}}""").ok();
        Random random = new Random(11);
        StringBuilder bulk = new StringBuilder();
        for (int serial = 0; serial < DOCUMENTS; serial++) {
            bulk.append("{\"index\": {\"_id\": \"").append(serial).append("\"}}\n");
            bulk.append(JsonObject.builder()
                            .put("serial", serial)
                            .put("small", random.nextInt(5) == 0 ? null : random.nextInt(9))
                            .put("word", random.nextInt(5) == 0 ? null : "w" + random.nextInt(9))
                            .put("text", "all ".repeat(1 + random.nextInt(4)))
                            .build())
                    .append('\n');
        }
        client.post("/pages/_bulk?refresh", bulk.toString()).ok();
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"_score\"", "\"_doc\"", "\"small\"", "{\"word\": \"desc\"}", "{\"serial\": \"desc\"}"})
    void aScrollGivesTheOrderOfOnePage(String sort) {
        String body = "{\"query\": {\"match\": {\"text\": \"all\"}}, \"sort\": [" + sort + "]}";
        assertThat(scroll("size=17", body))
                .hasSize(DOCUMENTS)
                .isEqualTo(ids(client.post("/pages/_search?size=1000", body)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"small\"", "{\"small\": {\"order\": \"desc\", \"mode\": \"avg\"}}", "\"word\""})
    void searchAfterGivesTheOrderOfOnePage(String sort) {
        JsonObject body = JsonText.parseObject("{\"sort\": [" + sort + ", \"serial\"]}");
        List<String> paged = new ArrayList<>();
        TestClient.Response page = client.post("/pages/_search?size=40", body.toString());
        while (!ids(page).isEmpty()) {
            paged.addAll(ids(page));
            Json last = page.at("hits.hits").asList().getLast().asObject("hit").get("sort");
            page = client.post(
                    "/pages/_search?size=40", body.with("search_after", last).toString());
        }
        assertThat(paged).hasSize(DOCUMENTS).isEqualTo(ids(client.post("/pages/_search?size=1000", body.toString())));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 7})
    void slicesShareOutTheDocuments(int slices) {
        for (String field : List.of("_id", "small")) {
            List<String> all = new ArrayList<>();
            for (int slice = 0; slice < slices; slice++) {
                JsonObject part =
                        JsonObject.of("field", field).with("id", slice).with("max", slices);
                all.addAll(scroll("size=50", JsonObject.of("slice", part).toString()));
            }
            assertThat(all).hasSize(DOCUMENTS).doesNotHaveDuplicates();
        }
    }

    @Test
    void mergingInBatchesChangesNoPage() {
        String path = "/pages/_search?sort=small,serial&from=30&size=25";
        assertThat(ids(client.get(path + "&batched_reduce_size=2"))).hasSize(25).isEqualTo(ids(client.get(path)));
    }

    private static List<String> scroll(String parameters, String body) {
        List<String> all = new ArrayList<>();
        TestClient.Response page = client.post("/pages/_search?scroll=1m&" + parameters, body);
        while (!ids(page).isEmpty()) {
            all.addAll(ids(page));
            page = client.get("/_search/scroll/" + page.string("_scroll_id"));
        }
        client.delete("/_search/scroll/" + page.string("_scroll_id")).ok();
        return all;
    }

    private static List<String> ids(TestClient.Response page) {
        return page.ok().at("hits.hits").asList().stream()
                .map(hit -> hit.asObject("hit").fields("hit").requiredString("_id"))
                .toList();
    }
}
