package dev.larch.server.api.indices;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ResizeTest {
    private static final int DOCUMENTS = 120;

    private static Larch larch;
    private static TestClient client;

    @BeforeAll
    static void start() {
        larch = Larch.builder().temporary().start();
        client = new TestClient(larch.uri());
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    /** Every third document has a routing value, every tenth is deleted, and the rest of the writes are not flushed. */
    private static void fill(String index, String definition) {
        client.put("/" + index, definition).ok();
        StringBuilder bulk = new StringBuilder();
        for (int number = 0; number < DOCUMENTS; number++) {
            String target =
                    "{\"_id\":\"" + number + "\"" + (number % 3 == 0 ? ",\"routing\":\"r" + number + "\"" : "") + "}";
            bulk.append("{\"index\":%s}\n{\"rank\":%d,\"parts\":[{\"size\":1},{\"size\":2}]}\n"
                    .formatted(target, DOCUMENTS - number));
            bulk.append(number % 10 == 0 ? "{\"delete\":" + target + "}\n" : "");
        }
        assertThat(client.post("/" + index + "/_bulk", bulk.toString()).bool("errors"))
                .isFalse();
        client.put("/" + index + "/_block/write").ok();
    }

    private static void resize(String source, String kind, String target, int shards) {
        String body = "{\"settings\":{\"number_of_shards\":" + shards + ",\"blocks.write\":null}}";
        assertThat(client.post("/" + source + "/_" + kind + "/" + target, body)
                        .ok()
                        .bool("shards_acknowledged"))
                .isTrue();
        for (int number = 0; number < DOCUMENTS; number++) {
            TestClient.Response found =
                    client.get("/" + target + "/_doc/" + number + (number % 3 == 0 ? "?routing=r" + number : ""));
            assertThat(found.status()).as("document %d of %s", number, target).isEqualTo(number % 10 == 0 ? 404 : 200);
        }
        assertThat(client.get("/" + target + "/_count").number("count")).isEqualTo(DOCUMENTS * 9 / 10);
    }

    @Test
    void aSplitKeepsEachDocumentOnceWithItsNestedOnes() {
        fill(
                "nested",
                "{\"settings\":{\"number_of_shards\":2},\"mappings\":{\"properties\":{\"parts\":{\"type\":\"nested\"}}}}");
        resize("nested", "split", "nested-split", 8);
        resize("nested", "shrink", "nested-shrunk", 1);
        client.delete("/nested").ok();
        String countParts = "{\"aggs\":{\"parts\":{\"nested\":{\"path\":\"parts\"}}}}";
        for (String index : List.of("nested-split", "nested-shrunk")) {
            client.post("/" + index + "/_forcemerge?max_num_segments=1").ok();
            client.post("/" + index + "/_refresh").ok();
            assertThat(client.post("/" + index + "/_search", countParts).number("aggregations.parts.doc_count"))
                    .isEqualTo(2 * DOCUMENTS * 9 / 10);
        }
    }

    @Test
    void aShrinkKeepsTheIndexSortAndGivesEachDocumentItsOwnSequenceNumber() {
        fill(
                "sorted",
                "{\"settings\":{\"number_of_shards\":4,\"sort.field\":\"rank\"},\"mappings\":{\"properties\":{\"rank\":{\"type\":\"long\"}}}}");
        resize("sorted", "shrink", "sorted-halved", 2);
        resize("sorted", "shrink", "sorted-one", 1);
        List<Long> sequenceNumbers =
                client.get("/sorted-one/_search?size=200&seq_no_primary_term=true").at("hits.hits").asList().stream()
                        .map(hit -> hit.asObject("hit").fields("hit").longValue("_seq_no", -1))
                        .toList();
        assertThat(sequenceNumbers).hasSize(DOCUMENTS * 9 / 10).doesNotHaveDuplicates();
        assertThat(client.put("/sorted-one/_doc/new", "{\"rank\":0}").number("_seq_no"))
                .isGreaterThan(Collections.max(sequenceNumbers));
        assertThat(client.get("/sorted-one/_search?sort=rank&q=rank:%3E0&size=1")
                        .string("hits.hits.0._id"))
                .isEqualTo("119");
    }

    @Test
    void aShrinkKeepsCompletions() {
        client.put(
                        "/names",
                        "{\"settings\":{\"number_of_shards\":2},\"mappings\":{\"properties\":{\"name\":{\"type\":\"completion\"}}}}")
                .ok();
        IntStream.range(0, 10)
                .forEach(number -> client.put("/names/_doc/" + number, "{\"name\":\"oak" + number + "\"}")
                        .ok());
        client.put("/names/_block/write").ok();
        client.post("/names/_shrink/names-shrunk").ok();
        String suggest =
                "{\"suggest\":{\"found\":{\"prefix\":\"oa\",\"completion\":{\"field\":\"name\",\"size\":20}}}}";
        assertThat(client.post("/names-shrunk/_search", suggest)
                        .at("suggest.found.0.options")
                        .asList())
                .hasSize(10);
    }

    @Test
    void aCloneIsIndependentAndOneShardSplitsIntoAnyNumber() {
        fill("single", "{}");
        resize("single", "clone", "single-clone", 1);
        resize("single", "split", "single-split", 3);
        client.delete("/single-clone/_doc/1").ok();
        assertThat(client.get("/single/_doc/1").bool("found")).isTrue();
        assertThat(client.post("/single-clone/_clone/again").string("error.reason"))
                .contains("must be read-only");
    }
}
