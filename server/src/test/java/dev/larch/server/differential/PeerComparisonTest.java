package dev.larch.server.differential;

import static dev.larch.server.differential.Dice.object;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Sends the same random mappings, documents and searches to Larch and to an Elasticsearch 7.10, and compares the
 * replies. It runs only when {@code -Dpeer=URL} names that server, where it makes one index and removes it again.
 * {@code -Dseed} and {@code -Dseeds} choose the first seed and how many follow, {@code -Dsearches} the searches for each.
 */
@EnabledIfSystemProperty(named = "peer", matches = ".+")
class PeerComparisonTest {
    private static final String INDEX = "/" + System.getProperty("index", "larch-comparison");
    private static final String SEARCH = "/_search?typed_keys&pre_filter_shard_size=1000";
    private static final int DOCUMENTS = 80;

    private final TestClient peer = new TestClient(URI.create(System.getProperty("peer")));
    private final List<String> differences = new ArrayList<>();
    private int compared;

    @Test
    void answersAsThePeerDoes() throws IOException {
        long firstSeed = Long.getLong("seed", 1);
        try (Larch larch = Larch.builder().temporary().start()) {
            TestClient ours = new TestClient(larch.uri());
            for (long seed = firstSeed; seed < firstSeed + Integer.getInteger("seeds", 10); seed++) {
                compareOneIndex(seed, ours);
            }
        }
        System.out.println(compared + " searches compared, " + differences.size() + " differ");
        differences.sort(Comparator.comparingInt(String::length));
        if (System.getProperty("report") != null) {
            Files.write(Path.of(System.getProperty("report")), differences);
        }
        assertThat(compared).isPositive();
        assertThat(differences.stream().limit(5))
                .as("the shortest of %d differences", differences.size())
                .isEmpty();
    }

    private void compareOneIndex(long seed, TestClient ours) {
        Dice dice = new Dice(seed);
        RandomCorpus corpus = new RandomCorpus(dice);
        RandomQueries queries = new RandomQueries(dice, corpus);
        RandomAggregations aggregations = new RandomAggregations(dice, corpus, queries);
        JsonObject index = corpus.index();
        ours.put(INDEX, index.toString()).ok();
        peer.put(INDEX, index.toString()).ok();
        try {
            load(corpus, List.of(peer, ours));
            for (int round = 0; round < Integer.getInteger("searches", 200); round++) {
                JsonObject search = round % 2 == 0
                        ? hits(dice, queries)
                        : object("size", 0, "query", dice.maybe(queries.exact()), "aggs", aggregations.top());
                compare(search, ours)
                        .ifPresent(
                                difference -> differences.add("seed " + seed + " " + search + "\n  at " + difference));
            }
        } finally {
            peer.delete(INDEX).ok();
            ours.delete(INDEX).ok();
        }
    }

    /** In several bulks, so that shards have several segments. */
    private static void load(RandomCorpus corpus, List<TestClient> servers) {
        StringBuilder bulk = new StringBuilder();
        for (int id = 0; id < DOCUMENTS; id++) {
            bulk.append(Dice.typed("index", "_id", String.valueOf(id)))
                    .append('\n')
                    .append(corpus.document(id))
                    .append('\n');
            if (id % 30 == 19) {
                for (TestClient server : servers) {
                    TestClient.Response reply =
                            post(server, "/_bulk?refresh=true", bulk).ok();
                    assertThat(reply.bool("errors")).as("%s", reply).isFalse();
                }
                bulk.setLength(0);
            }
        }
    }

    /** Scores are compared in an order that does not depend on them, since rounding could swap two that are close. */
    private static JsonObject hits(Dice dice, RandomQueries queries) {
        return object(
                "query", queries.query(2),
                "sort", queries.sort(),
                "track_scores", true,
                "size", dice.pick(5, DOCUMENTS),
                "from", dice.maybe(3),
                "_source", dice.pick(false, false, List.of("t*", "parts.name")),
                "docvalue_fields", dice.oneIn(6) ? List.of("tags", "at", "price", "address") : null,
                "highlight", dice.oneIn(6) ? object("fields", object("title", JsonObject.EMPTY)) : null);
    }

    private Optional<String> compare(JsonObject search, TestClient ours) {
        TestClient.Response expected = post(peer, SEARCH, search);
        TestClient.Response actual = post(ours, SEARCH, search);
        boolean peerFailed =
                expected.status() >= 500 || (expected.status() == 200 && expected.number("_shards.failed") > 0);
        if (peerFailed && actual.status() < 500) {
            return Optional.empty();
        }
        compared++;
        if (expected.status() == 200 && actual.status() == 200) {
            // The peer adds an empty "meta" to an aggregation whose queries it has rewritten.
            JsonObject wanted = JsonText.parseObject(expected.text().replace("\"meta\":{},", ""));
            return JsonDifference.first(
                    "reply", wanted.without("took"), actual.json().without("took"));
        }
        return expected.status() == actual.status()
                ? Optional.empty()
                : Optional.of("status\n  peer  " + JsonDifference.excerpt(expected.text()) + "\n  Larch "
                        + JsonDifference.excerpt(actual.text()));
    }

    private static TestClient.Response post(TestClient server, String path, Object body) {
        return server.send("POST", INDEX + path, body.toString());
    }
}
