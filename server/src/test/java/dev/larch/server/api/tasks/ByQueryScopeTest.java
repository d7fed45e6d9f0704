package dev.larch.server.api.tasks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A by-query job changes the documents that a search with its parameters finds, and no others. */
class ByQueryScopeTest {
    private static final int DOCUMENTS = 30;
    private static final String EVERYTHING = "{'query': {'match_all': {}}}";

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

    @BeforeEach
    void fill() {
        client.delete("/items?ignore_unavailable=true").ok();
        client.put("/items", "{'settings': {'number_of_shards': 3, 'mapping.single_type': false}}")
                .ok();
        String lines = IntStream.range(0, DOCUMENTS)
                .mapToObj(id -> "{'index': {'_type': '%s', '_id': '%d'}}\n{'n': %d}\n"
                        .formatted(id % 3 == 0 ? "_doc" : "other", id, id))
                .collect(Collectors.joining());
        assertThat(client.post("/items/_bulk?refresh=true", lines).bool("errors"))
                .isFalse();
    }

    private static long count(String parameters) {
        return client.get("/items/_count?" + parameters).number("count");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            7.10 | preference=_shards:0                          | preference=_shards:0
            7.10 | preference=_shards:0,2%7C_local&slices=2      | preference=_shards:0,2
            7.10 | preference=_shards:1&sort=n:desc&scroll_size=2 | preference=_shards:1
            2.4  | preference=_shards:1%3B_primary               | preference=_shards:1
            7.10 | routing=a                                     | routing=a
            7.10 | routing=a&sort=n                              | routing=a
            7.10 | q=n:%3E20                                     | q=n:%3E20
            """)
    void parametersNarrowWhatIsChanged(String dialect, String parameters, String search) {
        TestClient speaker = client.withHeader("Larch-Dialect", dialect);
        long matching = count(search);
        assertThat(matching).isBetween(1L, DOCUMENTS - 1L);
        assertThat(speaker.post("/items/_update_by_query?refresh=true&" + parameters)
                        .ok()
                        .number("updated"))
                .isEqualTo(matching);
        assertThat(speaker.post("/items/_delete_by_query?refresh=true&" + parameters, EVERYTHING)
                        .ok()
                        .number("deleted"))
                .isEqualTo(matching);
        assertThat(count(search)).isZero();
        assertThat(count("")).isEqualTo(DOCUMENTS - matching);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /items/_doc/_delete_by_query?                                      | 10
            /items/_doc/_delete_by_query?sort=n                                | 10
            /items/other/_delete_by_query?                                     | 20
            /items/_all/_delete_by_query?                                      | 30
            /items/_delete_by_query?terminate_after=2                          | 6
            /items/_delete_by_query?terminate_after=2&sort=n&scroll_size=1     | 6
            /items/_delete_by_query?terminate_after=2&sort=_doc:asc&scroll_size=1 | 6
            /items/_delete_by_query?max_docs=4&slices=2                        | 4
            /items/_delete_by_query?preference=_shards:7                       | 0
            /items/_delete_by_query?preference=any-key                         | 30
            """)
    void typesAndLimitsNarrowItToo(String path, int deleted) {
        assertThat(client.post(path + "&refresh=true", EVERYTHING).ok().number("deleted"))
                .isEqualTo(deleted);
        assertThat(count("")).isEqualTo(DOCUMENTS - deleted);
    }

    @ParameterizedTest
    @CsvSource({"_only_nodes:elsewhere, 400", "_shards:x, 400", "_replica, 503"})
    void aPreferenceThatCannotBeMetChangesNothing(String preference, int status) {
        assertThat(client.post("/items/_delete_by_query?refresh=true&preference=" + preference, EVERYTHING)
                        .status())
                .isEqualTo(status);
        assertThat(count("")).isEqualTo(DOCUMENTS);
    }
}
