package dev.larch.server.transfer;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A server that scrolls through six documents, two to a page, and can go wrong on one request. */
final class MockSource implements AutoCloseable {
    static final int DOCUMENTS = 6;

    private static final int PAGE_SIZE = 2;

    private final HttpServer server;
    private final String version;
    private final Fault fault;
    private final int faultyRequest;
    private int requests;
    private int position;

    enum Fault {
        NONE,
        LACKS_A_SHARD,
        TIMES_OUT,
        TERMINATES_EARLY,
        /** It moves the scroll on, and closes the connection without a reply. */
        DROPS_THE_CONNECTION,
        UNAVAILABLE,
        /** As a proxy may: the scroll has moved on, and the reply is a 503. */
        LOSES_A_PAGE,
        REPEATS_A_PAGE,
        REPEATS_A_KEY,
        HAS_NO_SOURCE
    }

    /** @param faultyRequest counts the search as 0 and the later pages from 1 */
    MockSource(String version, Fault fault, int faultyRequest) throws IOException {
        this.version = version;
        this.fault = fault;
        this.faultyRequest = faultyRequest;
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::serve);
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    synchronized int requests() {
        return requests;
    }

    private synchronized void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            exchange.getRequestBody().readAllBytes();
            if (!exchange.getRequestMethod().equals("POST")) {
                answer(exchange, 200, "{'version': {'number': '" + version + "'}}");
                return;
            }
            Fault now = requests++ == faultyRequest ? fault : Fault.NONE;
            String page = now == Fault.UNAVAILABLE ? "" : nextPage(now);
            switch (now) {
                case DROPS_THE_CONNECTION -> throw new IOException("dropped");
                case UNAVAILABLE, LOSES_A_PAGE -> answer(exchange, 503, "{'error': {'reason': 'later'}}");
                default -> answer(exchange, 200, page);
            }
        }
    }

    /** Like Elasticsearch's, every page but the first says that it terminated early. */
    private String nextPage(Fault now) {
        int start = position;
        int end = Math.min(DOCUMENTS, start + PAGE_SIZE);
        position = now == Fault.REPEATS_A_PAGE ? start : end;
        String hits = IntStream.range(start, end)
                .mapToObj(id -> hit(id, id == end - 1 ? now : Fault.NONE))
                .collect(Collectors.joining(","));
        return """
                {'_scroll_id': 'held', 'timed_out': %b, 'terminated_early': %b,
                 '_shards': {'total': 4, 'successful': %d, 'failed': 0}, 'hits': {'total': %s, 'hits': [%s]}}""".formatted(
                        now == Fault.TIMES_OUT,
                        start > 0 || now == Fault.TERMINATES_EARLY,
                        now == Fault.LACKS_A_SHARD ? 3 : 4,
                        version.startsWith("7") ? "{'value': " + DOCUMENTS + ", 'relation': 'eq'}" : DOCUMENTS,
                        hits);
    }

    private static String hit(int id, Fault now) {
        String source = switch (now) {
            case REPEATS_A_KEY -> ", '_source': {'_id': 'inner', 'n': 1, 'n': 2}";
            case HAS_NO_SOURCE -> "";
            default -> ", '_source': {'n': " + id + "}";
        };
        return "{'_index': 'old', '_type': 'item', '_id': '" + id + "'" + source + "}";
    }

    static void answer(HttpExchange exchange, int status, String json) throws IOException {
        byte[] body = json.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
