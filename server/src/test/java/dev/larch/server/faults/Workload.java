package dev.larch.server.faults;

import dev.larch.common.concurrent.Futures;
import dev.larch.server.TestClient;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;

/** Clients that write, update and read through every node, and remember what they were told. */
final class Workload implements AutoCloseable {
    static final String INDEX = "faults";

    private static final int CLIENTS_PER_NODE = 2;
    private static final int REGISTERS = 8;
    private static final int BULK_SIZE = 5;
    private static final Duration PAUSE = Duration.ofMillis(40);
    private static final String TIMEOUT = "timeout=3s";

    private final Map<String, Queue<Operation>> histories = new ConcurrentHashMap<>();
    private final Set<String> added = ConcurrentHashMap.newKeySet();
    private final Queue<String> surprises = new ConcurrentLinkedQueue<>();
    private final AtomicLong tokens = new AtomicLong();
    private final ExecutorService clients = Executors.newVirtualThreadPerTaskExecutor();
    private volatile boolean stopped;

    Workload(ProcessCluster cluster, long seed) {
        for (int number = 0; number < ProcessCluster.SIZE * CLIENTS_PER_NODE; number++) {
            NodeProcess node = cluster.node(number % ProcessCluster.SIZE);
            Random random = new Random(seed + number);
            clients.execute(() -> work(node, random));
        }
    }

    Map<String, Queue<Operation>> histories() {
        return histories;
    }

    /** The ids of documents that were written once and acknowledged. */
    Set<String> added() {
        return added;
    }

    /** Answers that no fault excuses. */
    Queue<String> surprises() {
        return surprises;
    }

    private void work(NodeProcess node, Random random) {
        while (!stopped) {
            Futures.sleep(PAUSE);
            TestClient client = node.client();
            String id = "register-" + random.nextInt(REGISTERS);
            try {
                switch (client == null ? -1 : random.nextInt(5)) {
                    case 0 -> read(client, id);
                    case 1 -> write(id, 0, token -> client.put(documentPath(id), "{'token':'" + token + "'}"));
                    case 2 -> compareAndSet(client, id);
                    case 3 -> update(client, id);
                    case 4 -> add(client);
                    default -> Thread.yield();
                }
            } catch (RuntimeException | AssertionError failure) {
                surprises.add(failure.toString());
            }
        }
    }

    private static String documentPath(String id) {
        return "/" + INDEX + "/_doc/" + id + "?" + TIMEOUT;
    }

    /** Returns null unless it found the document. */
    TestClient.Response read(TestClient client, String id) {
        long start = System.nanoTime();
        TestClient.Response response = attempt(() -> client.get("/" + INDEX + "/_doc/" + id), 200, 404);
        if (response == null) {
            return null;
        }
        boolean found = response.bool("found");
        record(
                id,
                new Operation(
                        Operation.Kind.READ,
                        Operation.Outcome.DONE,
                        start,
                        System.nanoTime(),
                        found ? response.string("_source.token") : null,
                        found ? response.number("_version") : 0,
                        0));
        return found ? response : null;
    }

    private void compareAndSet(TestClient client, String id) {
        TestClient.Response seen = read(client, id);
        if (seen != null) {
            String path = documentPath(id) + "&if_seq_no=" + seen.number("_seq_no") + "&if_primary_term="
                    + seen.number("_primary_term");
            write(id, seen.number("_version"), token -> client.put(path, "{'token':'" + token + "'}"));
        }
    }

    private void update(TestClient client, String id) {
        String body = "{'script':{'source':'ctx._source.token = params.token','params':{'token':'%1$s'}},"
                + "'upsert':{'token':'%1$s'}}";
        String path = "/" + INDEX + "/_update/" + id + "?retry_on_conflict=3&" + TIMEOUT;
        write(id, 0, token -> client.post(path, body.formatted(token)));
    }

    private void write(String id, long expectedVersion, Function<String, TestClient.Response> request) {
        String token = "token-" + tokens.incrementAndGet();
        long start = System.nanoTime();
        TestClient.Response response = attempt(() -> request.apply(token), 200, 201, 409);
        Operation.Outcome outcome = response == null
                ? Operation.Outcome.UNKNOWN
                : response.status() == 409 ? Operation.Outcome.CONFLICT : Operation.Outcome.DONE;
        long version = outcome == Operation.Outcome.DONE ? response.number("_version") : 0;
        record(
                id,
                new Operation(
                        Operation.Kind.WRITE, outcome, start, System.nanoTime(), token, version, expectedVersion));
    }

    private void add(TestClient client) {
        StringBuilder body = new StringBuilder();
        for (int item = 0; item < BULK_SIZE; item++) {
            body.append("{'index':{}}\n{'token':'added-%d','padding':'%s'}\n"
                    .formatted(tokens.incrementAndGet(), "x".repeat(2_000)));
        }
        TestClient.Response response =
                attempt(() -> client.post("/" + INDEX + "/_bulk?" + TIMEOUT, body.toString()), 200);
        for (int item = 0; response != null && item < BULK_SIZE; item++) {
            long status = response.number("items." + item + ".index.status");
            if (status == 201) {
                added.add(response.string("items." + item + ".index._id"));
            } else if (status != 503) {
                surprises.add(response.at("items." + item).toString());
            }
        }
    }

    /** Adds a document to the shard of the routing value, and returns whether that was acknowledged. */
    boolean addOne(TestClient client, String routing, Duration timeout) {
        String path = "/" + INDEX + "/_doc?routing=" + routing + "&timeout=" + timeout.toMillis() + "ms";
        String document = "{'token':'added-" + tokens.incrementAndGet() + "'}";
        TestClient.Response response = attempt(() -> client.post(path, document), 201);
        if (response != null) {
            added.add(response.string("_id"));
        }
        return response != null;
    }

    /** Returns null if there was no answer, or the answer was that the service is unavailable. */
    private TestClient.Response attempt(Supplier<TestClient.Response> request, Integer... expected) {
        try {
            TestClient.Response response = request.get();
            if (List.of(expected).contains(response.status())) {
                return response;
            }
            if (response.status() != 503) {
                surprises.add(response.toString());
            }
            return null;
        } catch (UncheckedIOException _) {
            return null;
        }
    }

    private void record(String id, Operation operation) {
        histories.computeIfAbsent(id, _ -> new ConcurrentLinkedQueue<>()).add(operation);
    }

    @Override
    public void close() {
        stopped = true;
        clients.close();
    }
}
