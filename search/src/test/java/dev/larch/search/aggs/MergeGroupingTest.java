package dev.larch.search.aggs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonNumber;
import dev.larch.common.json.JsonObject;
import dev.larch.search.aggs.core.AggregationLevel;
import dev.larch.search.aggs.core.AggregationRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * However neighbouring shards are grouped into merges, the answer is the same. It is so to the last digit, with three
 * exceptions that are bounded here: sums of fractions, which round differently, and the two sketches that an early merge
 * thins out once they are large, the t-digest and the clusters of {@code variable_width_histogram}.
 */
class MergeGroupingTest {
    private static final int GROUPINGS = 6;
    private static final double ROUNDING = 1e-9;

    /** These always add up fractions. */
    private static final List<String> ROUNDED = List.of("geo_centroid#", "matrix_stats#");

    private static SampleShards shards;

    @BeforeAll
    static void fillShards() throws IOException {
        shards = new SampleShards(new Random(1), 0, 30, 1, 45, 20, 0, 60, 8, 33, 25, 2, 40);
    }

    @AfterAll
    static void closeShards() throws IOException {
        shards.close();
    }

    static List<String> examples() {
        return AggregationExamples.each();
    }

    static IntStream seeds() {
        return IntStream.range(0, 150);
    }

    @Test
    void everyTypeHasAnExample() {
        Set<String> types = new TreeSet<>();
        examples().forEach(example -> collectTypes(parse(example).top(), types));
        assertThat(types)
                .containsExactlyElementsOf(AggregationTypes.valueTypes().keySet());
    }

    private static void collectTypes(AggregationLevel level, Set<String> types) {
        for (AggregationRequest request : level.aggregations()) {
            types.add(request.type());
            collectTypes(request.inner(), types);
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void eachTypeMergesInAnyGrouping(String example) throws IOException {
        checkGroupings(example, new Random(example.hashCode()));
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void nestingsMergeInAnyGrouping(int seed) throws IOException {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        checkGroupings(AggregationExamples.nesting(random, 1 + seed % 3), random);
    }

    private static void checkGroupings(String example, Random random) throws IOException {
        AggregationRequests requests = parse(example);
        List<ShardAggregationResults> parts = shards.aggregate(requests);
        JsonObject atOnce = SampleShards.finish(requests, parts);
        for (int grouping = 0; grouping < GROUPINGS; grouping++) {
            assertSame(example + " at ", atOnce, finishInGroups(requests, parts, random), false);
        }
        assertThat(SampleShards.finish(requests, parts))
                .as("merging changed a shard's result of %s", example)
                .isEqualTo(atOnce);
    }

    @Test
    void sumsOfFractionsDifferOnlyByRounding() throws IOException {
        AggregationRequests requests = parse("""
                {'terms': {'field': 'word'}, 'aggs': {'all': {'extended_stats': {'field': 'fraction'}},
                 'weighted': {'weighted_avg': {'value': {'field': 'fraction'}, 'weight': {'field': 'fraction'}}}}}""");
        List<ShardAggregationResults> parts = shards.aggregate(requests);
        for (int seed = 0; seed < 20; seed++) {
            assertSame(
                    "seed " + seed + " at ",
                    SampleShards.finish(requests, parts),
                    finishInGroups(requests, parts, new Random(seed)),
                    true);
        }
    }

    @Test
    void aThinnedDigestIsOffByAFifthOfAPercentileAtMost() throws IOException {
        AggregationRequests requests = parse(
                "{'percentile_ranks': {'field': 'fraction', 'keyed': false, 'values': [0.05, 0.2, 0.5, 1, 2, 5, 20]}}");
        try (SampleShards large = new SampleShards(
                new Random(2), IntStream.generate(() -> 1500).limit(16).toArray())) {
            List<ShardAggregationResults> parts = large.aggregate(requests);
            assertThat(ShardAggregationResults.merge(requests, parts).bytes()).isLessThan(HeapSize.of(parts) / 4);
            List<Json> exact = only(SampleShards.finish(requests, parts))
                    .required("values")
                    .asList();
            for (int seed = 0; seed < 20; seed++) {
                List<Json> thinned = only(finishInGroups(requests, parts, new Random(seed)))
                        .required("values")
                        .asList();
                for (int index = 0; index < exact.size(); index++) {
                    assertThat(number(thinned.get(index), "value"))
                            .as("seed %d", seed)
                            .isCloseTo(number(exact.get(index), "value"), within(0.2));
                }
            }
        }
    }

    @Test
    void thinnedClustersKeepEveryDocumentAndBothEnds() throws IOException {
        AggregationRequests requests = parse("""
                {'variable_width_histogram': {'field': 'whole', 'buckets': 4, 'shard_size': 12},
                 'aggs': {'sum': {'sum': {'field': 'whole'}}}}""");
        List<ShardAggregationResults> parts = shards.aggregate(requests);
        List<Double> exact = totals(SampleShards.finish(requests, parts));
        for (int seed = 0; seed < 20; seed++) {
            assertThat(totals(finishInGroups(requests, parts, new Random(seed))))
                    .as("seed %d", seed)
                    .isEqualTo(exact);
        }
    }

    /** The number of buckets, their documents, their sum, and the least and the greatest value. */
    private static List<Double> totals(JsonObject reply) {
        List<Json> buckets = only(reply).required("buckets").asList();
        return List.of(
                (double) buckets.size(),
                buckets.stream()
                        .mapToDouble(bucket -> number(bucket, "doc_count"))
                        .sum(),
                buckets.stream()
                        .mapToDouble(bucket -> number(bucket.asObject("bucket").object("sum#sum"), "value"))
                        .sum(),
                number(buckets.getFirst(), "min"),
                number(buckets.getLast(), "max"));
    }

    private static AggregationRequests parse(String example) {
        return AggregationRequests.parse(JsonObject.of("top", SampleShards.json(example)), null);
    }

    private static JsonFields only(JsonObject reply) {
        return reply.object(reply.keys().iterator().next()).fields("top");
    }

    private static double number(Json object, String key) {
        return object.asObject(key).fields(key).required(key).asDouble(key);
    }

    /** Merges random runs of neighbours, merged ones among them, until a random number of parts is left. */
    private static JsonObject finishInGroups(
            AggregationRequests requests, List<ShardAggregationResults> all, Random random) {
        List<ShardAggregationResults> parts = new ArrayList<>(all);
        int left = 1 + random.nextInt(4);
        while (parts.size() > left) {
            int from = random.nextInt(parts.size() - 1);
            List<ShardAggregationResults> run =
                    parts.subList(from, Math.min(parts.size(), from + 2 + random.nextInt(3)));
            ShardAggregationResults merged = ShardAggregationResults.merge(requests, List.copyOf(run));
            run.clear();
            run.add(merged);
        }
        return SampleShards.finish(requests, parts);
    }

    private static void assertSame(String path, Json expected, Json actual, boolean rounded) {
        if (expected instanceof JsonObject object && actual instanceof JsonObject other) {
            assertThat(List.copyOf(other.keys())).as(path).isEqualTo(List.copyOf(object.keys()));
            object.forEach((key, value) -> assertSame(
                    path + "/" + key,
                    value,
                    other.get(key),
                    rounded || ROUNDED.stream().anyMatch(key::startsWith)));
        } else if (expected instanceof JsonArray array && actual instanceof JsonArray other) {
            assertThat(other.elements()).as(path).hasSameSizeAs(array.elements());
            for (int index = 0; index < array.elements().size(); index++) {
                assertSame(
                        path + "/" + index,
                        array.elements().get(index),
                        other.elements().get(index),
                        rounded);
            }
        } else if (rounded && expected instanceof JsonNumber && actual instanceof JsonNumber) {
            double number = expected.asDouble(path);
            assertThat(actual.asDouble(path))
                    .as(path)
                    .isCloseTo(number, within(ROUNDING * Math.max(1, Math.abs(number))));
        } else {
            assertThat(actual).as(path).isEqualTo(expected);
        }
    }
}
