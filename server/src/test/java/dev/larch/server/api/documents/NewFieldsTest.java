package dev.larch.server.api.documents;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.Json;
import dev.larch.server.JsonPaths;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A bulk whose documents bring new fields changes the mapping a few times, and ends as if it had done so for each. */
class NewFieldsTest {
    private static final List<String> VALUES = List.of(
            "1",
            "1.5",
            "'text'",
            "'2020-01-01'",
            "true",
            "null",
            "[]",
            "[1, 'x']",
            "{'a': 1}",
            "{'a': 'x', 'b': null}",
            "{'a': {'b': {'c': 1}}}");
    private static final List<String> INDICES = List.of(
            "{'settings': {'mapping.depth.limit': 3}}",
            "{'settings': {'mapping.total_fields.limit': 25}}",
            "{'settings': {'mapping.total_fields': {'limit': 25, 'ignore_dynamic_beyond_limit': true}}}",
            "{'mappings': {'dynamic_templates': [{'t': {'match_mapping_type': 'string', 'mapping': {'type': 'keyword', 'null_value': 'none', 'copy_to': 'f0'}}}]}}",
            "{'settings': {'mapping.single_type': false}}");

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

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'index': {'_id': '%d'}}\n{'f%<d': 1}\n",
                "{'update': {'_id': '%d'}}\n{'doc': {'o': {'f%<d': 'x'}}, 'doc_as_upsert': true}\n"
            })
    void theMappingChangesOnceForAllOfThem(String item) {
        String index = "many-" + item.length();
        client.put("/" + index, "{'settings': {'mapping.total_fields.limit': 5000}}")
                .ok();
        long before = mappingVersion(index);
        String bulk = IntStream.range(0, 2000).mapToObj(item::formatted).collect(Collectors.joining());

        assertThat(client.post("/" + index + "/_bulk?refresh=true", bulk).bool("errors"))
                .isFalse();

        assertThat(mappingVersion(index) - before).isEqualTo(1);
        assertThat(client.get("/" + index + "/_count").number("count")).isEqualTo(2000);
        assertThat(client.get("/" + index + "/_mapping").text()).contains("\"f0\"", "\"f1999\"");
    }

    @Test
    void aDocumentThatTheMasterRefusesCostsAFewChangesMore() {
        client.put("/deep", "{'settings': {'mapping.depth.limit': 1}}").ok();
        String bulk = IntStream.range(0, 900)
                .mapToObj(number -> "{'index': {}}\n{'f%d': %s}\n".formatted(number, number == 500 ? "{'a': 1}" : "1"))
                .collect(Collectors.joining());

        TestClient.Response reply = client.post("/deep/_bulk?refresh=true", bulk);

        assertThat(reply.string("items.500.index.error.reason")).contains("Limit of mapping depth");
        assertThat(client.get("/deep/_count").number("count")).isEqualTo(899);
        assertThat(mappingVersion("deep")).isLessThan(25);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
    void theOutcomeIsThatOfOneAtATime(int seed) {
        String definition = INDICES.get(seed % INDICES.size());
        Random random = new Random(seed);
        List<String> items = IntStream.range(0, 60)
                .mapToObj(_ -> item(random, definition.contains("single_type")))
                .toList();
        String together = "together-" + seed;
        String apart = "apart-" + seed;
        client.put("/" + together, definition).ok();
        client.put("/" + apart, definition).ok();

        List<String> expected = new ArrayList<>();
        items.forEach(item -> expected.addAll(outcomes(apart, item)));

        assertThat(outcomes(together, String.join("", items))).containsExactlyElementsOf(expected);
        assertThat(expected)
                .anyMatch(outcome -> outcome.startsWith("400"))
                .anyMatch(outcome -> outcome.startsWith("201"));
        assertThat(mappingsOf(together)).isEqualTo(mappingsOf(apart));
        assertThat(nullValuesIn(together)).isEqualTo(nullValuesIn(apart));
    }

    private static String item(Random random, boolean typed) {
        String target =
                "{'_id': '%d'%s}".formatted(random.nextInt(50), typed ? ", '_type': 't" + random.nextInt(2) + "'" : "");
        String source = random.ints(0, 40)
                .distinct()
                .limit(2)
                .mapToObj(field -> "'f%d%s': %s"
                        .formatted(
                                field, random.nextInt(8) == 0 ? ".a" : "", VALUES.get(random.nextInt(VALUES.size()))))
                .collect(Collectors.joining(", ", "{", "}"));
        return switch (random.nextInt(10)) {
            case 0 -> "{'delete': " + target + "}\n";
            case 1 -> "{'create': " + target + "}\n" + source + "\n";
            case 2, 3 ->
                "{'update': " + target + "}\n{'doc': " + source + ", 'doc_as_upsert': " + random.nextBoolean() + "}\n";
            default -> "{'index': " + target + "}\n" + source + "\n";
        };
    }

    private static List<String> outcomes(String index, String bulk) {
        return client.post("/" + index + "/_bulk", bulk).ok().at("items").asList().stream()
                .map(item -> {
                    Json result =
                            item.asObject("item").members().values().iterator().next();
                    return List.of("status", "_version", "_seq_no", "error.type", "error.reason").stream()
                            .map(path -> JsonPaths.find(result, path).toString())
                            .collect(Collectors.joining(" "));
                })
                .toList();
    }

    private static Json mappingsOf(String index) {
        return larch.node().cluster().service().state().index(index).mappings();
    }

    private static long nullValuesIn(String index) {
        client.post("/" + index + "/_refresh").ok();
        return client.get("/" + index + "/_count?q=none&lenient=true").number("count");
    }

    private static long mappingVersion(String index) {
        return larch.node().cluster().service().state().index(index).mappingVersion();
    }
}
