package dev.larch.server.api.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonNumber;
import dev.larch.common.json.JsonObject;
import dev.larch.server.JsonPaths;
import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Aggregations over enough documents for many batches, decoded columns and counting from the index, each checked
 * against a plain computation.
 */
class LargeAggregationTest {
    private static final long HOUR = 3_600_000;
    private static final int DOCUMENTS = 12_000;
    private static final List<Event> EVENTS = new ArrayList<>();
    private static Larch larch;
    private static TestClient client;

    private record Event(long at, String host, Long bytes, List<String> tags, String user) {
        JsonObject toJson() {
            return JsonObject.builder()
                    .put("at", at)
                    .putIfPresent("host", host)
                    .putIfPresent("bytes", bytes)
                    .putIfPresent("tags", tags)
                    .putIfPresent("user", user)
                    .build();
        }
    }

    @BeforeAll
    static void load() {
        larch = Larch.builder().temporary().start();
        client = new TestClient(larch.uri());
        client.put("/events", """
                {'settings':{'number_of_replicas':0,'requests.cache.enable':false},'mappings':{'properties':{
                  'at':{'type':'date'},'host':{'type':'keyword'},'tags':{'type':'keyword'},'user':{'type':'keyword'}}}}""").ok();
        Random random = new Random(1);
        StringBuilder bulk = new StringBuilder();
        for (int id = 0; id < DOCUMENTS; id++) {
            Event event = new Event(
                    100 * HOUR + random.nextLong(24 * HOUR),
                    "web-" + (id < DOCUMENTS / 2 ? random.nextInt(5) : 3 + random.nextInt(5)),
                    id % 7 == 0 ? null : (long) random.nextInt(100_000),
                    List.of("t" + random.nextInt(3), "t" + random.nextInt(4)),
                    "u" + Math.min(random.nextInt(2500), random.nextInt(2500)));
            EVENTS.add(event);
            bulk.append("{'index':{}}\n").append(event.toJson()).append('\n');
            if ((id + 1) % (DOCUMENTS / 2) == 0) {
                assertThat(client.post("/events/_bulk?refresh=true", bulk.toString())
                                .ok()
                                .bool("errors"))
                        .isFalse();
                bulk.setLength(0);
            }
            if (id + 1 == DOCUMENTS / 2) {
                // A bulk is indexed on several threads, into segments too small for their columns to be decoded.
                client.post("/events/_forcemerge?max_num_segments=1").ok();
            }
        }
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    private static TestClient.Response search(String query, String aggregation) {
        return client.post(
                "/events/_search",
                "{'size':0,'track_total_hits':true,'query':" + query + ",'aggs':{'a':" + aggregation + "}}");
    }

    /** Zero where there is none. */
    private static long numberAt(JsonObject bucket, String path) {
        return JsonPaths.find(bucket, path) instanceof JsonNumber(Number number) ? number.longValue() : 0;
    }

    private static Map<String, Long> byKey(TestClient.Response reply, String path) {
        Map<String, Long> values = new HashMap<>();
        for (Json bucket : reply.ok().at("aggregations.a.buckets").asList()) {
            JsonObject members = bucket.asObject("bucket");
            values.put(members.get("key").asString("key"), numberAt(members, path));
        }
        return values;
    }

    private static Map<String, Long> counts(Stream<?> keys) {
        return keys.collect(Collectors.groupingBy(String::valueOf, Collectors.counting()));
    }

    @Test
    void aHistogramOfAWindowCountsTheSameFromTheIndex() {
        Random random = new Random(2);
        for (int round = 0; round < 8; round++) {
            long from = 98 * HOUR + random.nextLong(12 * HOUR);
            long to = from + random.nextLong(18 * HOUR);
            TestClient.Response reply = search(
                    "{'range':{'at':{'gte':" + from + ",'lt':" + to + "}}}",
                    "{'date_histogram':{'field':'at','fixed_interval':'1h','min_doc_count':1}}");
            List<Event> matches = EVENTS.stream()
                    .filter(event -> event.at >= from && event.at < to)
                    .toList();
            assertThat(byKey(reply, "doc_count"))
                    .isEqualTo(counts(matches.stream().map(event -> event.at / HOUR * HOUR)));
            assertThat(reply.number("hits.total.value")).isEqualTo(matches.size());
        }
    }

    @Test
    void termsAndExtremesOfEverythingComeFromTheIndex() {
        assertThat(byKey(search("{'match_all':{}}", "{'terms':{'field':'tags'}}"), "doc_count"))
                .isEqualTo(counts(
                        EVENTS.stream().flatMap(event -> event.tags.stream().distinct())));
        assertThat(byKey(search("{'match_all':{}}", "{'terms':{'field':'host','exclude':['web-1']}}"), "doc_count"))
                .isEqualTo(counts(EVENTS.stream().map(Event::host).filter(host -> !host.equals("web-1"))));
        assertThat(search("{'match_all':{}}", "{'max':{'field':'at'}}").number("aggregations.a.value"))
                .isEqualTo(EVENTS.stream().mapToLong(Event::at).max().orElseThrow());
    }

    @Test
    void aSearchThatStopsEarlyIsNotAnsweredFromTheIndex() {
        TestClient.Response reply = client.post(
                "/events/_search", "{'size':0,'terminate_after':10,'aggs':{'a':{'terms':{'field':'host'}}}}");
        assertThat(byKey(reply, "doc_count").values().stream()
                        .mapToLong(Long::longValue)
                        .sum())
                .isEqualTo(10);
    }

    @Test
    void answersStayTheSameOnceColumnsAreDecoded() {
        client.post("/events/_cache/clear?fielddata=true").ok();
        Map<String, Long> expected = EVENTS.stream()
                .filter(event -> event.bytes != null)
                .collect(Collectors.groupingBy(Event::host, Collectors.summingLong(Event::bytes)));
        for (int round = 0; round < 6; round++) {
            assertThat(byKey(
                            search(
                                    "{'match_all':{}}",
                                    "{'terms':{'field':'host'},'aggs':{'b':{'sum':{'field':'bytes'}}}}"),
                            "b.value"))
                    .isEqualTo(expected);
        }
        assertThat(client.get("/events/_stats/fielddata?fields=bytes")
                        .number("_all.total.fielddata.fields.bytes.memory_size_in_bytes"))
                .isGreaterThan(DOCUMENTS);
    }

    @Test
    void workInsideManyTermsIsPutOffWithoutChangingIt() {
        Map<String, Long> hosts = byKey(
                search("{'match_all':{}}", "{'terms':{'field':'user'},'aggs':{'b':{'cardinality':{'field':'host'}}}}"),
                "b.value");
        assertThat(hosts)
                .hasSize(10)
                .allSatisfy((user, count) -> assertThat(count)
                        .isEqualTo(EVENTS.stream()
                                .filter(event -> event.user.equals(user))
                                .map(Event::host)
                                .distinct()
                                .count()));
    }

    @Test
    void pagesOfACompositeCoverEveryCombinationOnce() {
        Map<String, Long> seen = new HashMap<>();
        String sources =
                "'size':7,'sources':[{'t':{'terms':{'field':'tags','order':'desc'}}},{'h':{'terms':{'field':'host'}}}]";
        String after = "";
        for (int page = 0; page < 5; page++) {
            TestClient.Response reply = search(
                            "{'match_all':{}}",
                            "{'composite':{" + sources + after + "},'aggs':{'n':{'value_count':{'field':'at'}}}}")
                    .ok();
            for (Json bucket : reply.at("aggregations.a.buckets").asList()) {
                JsonObject members = bucket.asObject("bucket");
                seen.merge(members.object("key").toJava().values().toString(), numberAt(members, "n.value"), Long::sum);
            }
            after = ",'after':" + reply.at("aggregations.a.after_key");
        }
        assertThat(seen)
                .isEqualTo(counts(EVENTS.stream()
                        .flatMap(event -> event.tags.stream().distinct().map(tag -> List.of(tag, event.host)))));
    }

    @Test
    void estimatesAreClose() {
        double[] sorted = EVENTS.stream()
                .map(Event::bytes)
                .filter(Objects::nonNull)
                .mapToDouble(Long::doubleValue)
                .sorted()
                .toArray();
        Json percentiles = search("{'match_all':{}}", "{'percentiles':{'field':'bytes','percents':[50],'keyed':false}}")
                .at("aggregations.a.values.0.value");
        assertThat(percentiles.asDouble("median")).isCloseTo(sorted[sorted.length / 2], within(300.0));
        assertThat(search("{'match_all':{}}", "{'cardinality':{'field':'bytes'}}")
                        .number("aggregations.a.value"))
                .isCloseTo(Arrays.stream(sorted).distinct().count(), within(200L));
        assertThat(byKey(
                                search(
                                        "{'match_all':{}}",
                                        "{'variable_width_histogram':{'field':'bytes','buckets':4}}"),
                                "doc_count")
                        .values()
                        .stream()
                        .mapToLong(Long::longValue)
                        .summaryStatistics())
                .extracting(LongSummaryStatistics::getCount, LongSummaryStatistics::getSum)
                .containsExactly(4L, (long) sorted.length);
    }

    @Test
    void aRequestOverTheBreakerFailsAndGivesItsMemoryBack() {
        String explosion = "{'terms':{'field':'user','size':2500},'aggs':{'b':{'terms':{'field':'at'}}}}";
        client.put("/_cluster/settings", "{'transient':{'indices.breaker.request.limit':'300kb'}}")
                .ok();
        try {
            assertThat(search("{'match_all':{}}", explosion).status()).isEqualTo(429);
            assertThat(larch.node().breakers().request().used()).isZero();
        } finally {
            client.put("/_cluster/settings", "{'transient':{'indices.breaker.request.limit':null}}")
                    .ok();
        }
        search("{'match_all':{}}", explosion).ok();
    }

    @Test
    void tooManyEmptyBucketsAreRefusedBeforeTheyAreMade() {
        TestClient.Response reply =
                search("{'match_all':{}}", "{'date_histogram':{'field':'at','fixed_interval':'1ms'}}");
        assertThat(reply.status()).isEqualTo(503);
        assertThat(reply.text()).contains("too_many_buckets_exception");
    }
}
