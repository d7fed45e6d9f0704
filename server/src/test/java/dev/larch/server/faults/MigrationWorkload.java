package dev.larch.server.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.concurrent.Futures;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes, deletes and searches on an index while it is migrated, and what the index must hold afterwards. */
final class MigrationWorkload implements AutoCloseable {
    static final String PLAN = """
            {"properties": {"price": {"type": "scaled_float", "scaling_factor": 100}, "description": {"analyzer": "english"}},
             "rename": {"desc": "description"}, "remove": ["legacy"]}""";

    private static final int SEEDED = 1500;
    private static final int NEVER_DELETED = 300;
    private static final int WRITERS = 3;

    private final Supplier<TestClient> clients;
    private final Map<String, JsonObject> expected = new ConcurrentHashMap<>();
    private final Queue<String> refusals = new ConcurrentLinkedQueue<>();
    private final Queue<String> mixedAnswers = new ConcurrentLinkedQueue<>();
    private final AtomicInteger writes = new AtomicInteger();
    private final List<CompletableFuture<Void>> workers = new ArrayList<>();
    private volatile boolean stopped;

    /** The supplier gives any node that runs, or null if there is none at the moment. */
    MigrationWorkload(Supplier<TestClient> clients, int replicas, long seed) {
        this.clients = clients;
        clients.get().put("/products", """
                {"settings": {"number_of_shards": 3, "number_of_replicas": %d}, "mappings": {"properties": {
                  "price": {"type": "keyword"}, "desc": {"type": "text"}, "legacy": {"type": "keyword"},
                  "stock": {"type": "long"}}}}""".formatted(replicas)).ok();
        Map<String, JsonObject> seeded = new HashMap<>();
        for (int id = 0; id < SEEDED; id++) {
            JsonObject migrated =
                    JsonObject.of("price", id + ".25").with("stock", 0).with("description", "running shoes " + id);
            expected.put("p" + id, migrated);
            seeded.put(
                    "p" + id,
                    migrated.without("description")
                            .with("desc", migrated.get("description"))
                            .with("legacy", "x"));
        }
        load("products", seeded);
        for (int writer = 0; writer < WRITERS; writer++) {
            int own = writer;
            workers.add(CompletableFuture.runAsync(
                    () -> write(own, new Random(seed * WRITERS + own)), Thread::startVirtualThread));
        }
        workers.add(CompletableFuture.runAsync(this::search, Thread::startVirtualThread));
    }

    private void load(String index, Map<String, JsonObject> documents) {
        StringBuilder body = new StringBuilder();
        documents.forEach((id, source) -> body.append("{\"index\":{\"_id\":\"%s\"}}\n%s\n".formatted(id, source)));
        assertThat(clients.get()
                        .post("/" + index + "/_bulk?refresh", body.toString())
                        .ok()
                        .bool("errors"))
                .isFalse();
    }

    /** Each writer has its own ids and repeats a write until it is acknowledged, so the outcome is known. */
    private void write(int writer, Random random) {
        while (!stopped) {
            int number = random.nextInt(2 * SEEDED / WRITERS) * WRITERS + writer;
            String id = "p" + number;
            JsonObject change =
                    JsonObject.of("stock", random.nextInt(1000)).with("new" + writes.get() / 100 % 20, true);
            if (!expected.containsKey(id)) {
                send("PUT", "/products/_doc/" + id, change.with("price", "1.5").toString());
                expected.put(id, change.with("price", "1.5"));
            } else if (number >= NEVER_DELETED && random.nextInt(3) == 0) {
                send("DELETE", "/products/_doc/" + id, "");
                expected.remove(id);
            } else {
                send(
                        "POST",
                        "/products/_update/" + id + "?retry_on_conflict=3",
                        JsonObject.of("doc", change).toString());
                expected.merge(id, change, JsonObject::deepMerge);
            }
            writes.incrementAndGet();
        }
    }

    private void send(String method, String path, String body) {
        Eventually.holds(() -> {
            TestClient client = clients.get();
            assertThat(client).isNotNull();
            TestClient.Response reply = client.send(method, path, body);
            if (reply.json().has("error")) {
                refusals.add(reply.toString());
            }
            assertThat(reply.json().has("error")).as(reply::toString).isFalse();
        });
    }

    /** The documents that are never deleted have the old field in every shard or in none. */
    private void search() {
        List<String> ids =
                IntStream.range(0, NEVER_DELETED).mapToObj(id -> "p" + id).toList();
        String body = """
                {"size": 0, "query": {"bool": {"filter": [{"ids": {"values": %s}}, {"exists": {"field": "desc"}}]}}}""".formatted(Json.of(ids));
        while (!stopped) {
            try {
                TestClient client = clients.get();
                TestClient.Response reply = client == null ? null : client.post("/products/_search", body);
                if (reply == null || reply.status() != 200 || reply.number("_shards.successful") < 3) {
                    refusals.add(String.valueOf(reply));
                    Futures.sleep(Duration.ofMillis(20));
                } else if (reply.number("hits.total.value") % NEVER_DELETED != 0) {
                    mixedAnswers.add(reply.text());
                }
            } catch (UncheckedIOException down) {
                refusals.add(down.toString());
            }
        }
    }

    void awaitWrites(int more) {
        int goal = writes.get() + more;
        Eventually.holds(() -> assertThat(writes.get()).isGreaterThanOrEqualTo(goal));
    }

    /** The requests that failed. */
    Collection<String> refusals() {
        return refusals;
    }

    /** Ends the workload, and compares each copy of the index with a fresh index of the same documents. */
    void verify(List<String> preferences) {
        close();
        assertThat(mixedAnswers).isEmpty();
        TestClient client = clients.get();
        client.post("/products/_refresh").ok();
        client.put(
                        "/fresh",
                        JsonObject.of(
                                        "mappings",
                                        client.get("/products/_mapping").at("products.mappings"))
                                .toString())
                .ok();
        load("fresh", expected);
        for (String query : List.of("*", "price:<700", "description:run", "new1:true", "desc:*", "legacy:*")) {
            Map<String, Json> fresh = hits(client, "/fresh/_search?", query);
            for (String preference : preferences) {
                assertThat(hits(client, "/products/_search?preference=" + preference + "&", query))
                        .as(query)
                        .isEqualTo(fresh);
            }
        }
    }

    private static Map<String, Json> hits(TestClient client, String path, String query) {
        return client
                .get(path + "size=10000&q=" + URLEncoder.encode(query, StandardCharsets.UTF_8))
                .ok()
                .at("hits.hits")
                .asList()
                .stream()
                .map(hit -> hit.asObject("hit"))
                .collect(Collectors.toMap(hit -> hit.get("_id").asString("_id"), hit -> hit.get("_source")));
    }

    @Override
    public void close() {
        stopped = true;
        workers.forEach(CompletableFuture::join);
    }
}
