package dev.larch.server.rest;

import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.json.JsonSizes;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Decides which requests a lack of heap may refuse, and when. */
final class HeapPolicy {
    private static final String LABEL = "<http_request>";

    /** What an operator needs to find out why the heap is full, and to free it. */
    private static final List<String> RESCUE_PREFIXES =
            List.of("cluster:monitor/", "indices:monitor/", "cluster:admin/tasks/", "cluster:admin/voting_config/");

    private static final Set<String> RESCUE_ACTIONS = Set.of(
            "cluster:admin/settings/update",
            "cluster:admin/reroute",
            "cluster:admin/reindex/rethrottle",
            "indices:admin/get",
            "indices:admin/close",
            "indices:admin/block/add",
            "indices:admin/settings/update",
            "indices:admin/cache/clear",
            "indices:admin/flush",
            "indices:admin/refresh",
            "indices:data/read/scroll/clear");

    /** These keep all that they read until they reply. Other requests, such as jobs, may read without end. */
    private static final Set<String> READS = Set.of(
            "indices:data/read/search",
            "indices:data/read/search/template",
            "indices:data/read/msearch",
            "indices:data/read/msearch/template",
            "indices:data/read/scroll",
            "indices:data/read/get",
            "indices:data/read/mget",
            "indices:data/read/tv",
            "indices:data/read/mtv",
            "indices:data/read/explain",
            "indices:data/read/suggest",
            "indices:data/read/percolate");

    /** Their bodies never become a tree. */
    private static final Set<String> STREAMED = Set.of("indices:data/write/bulk", "indices:data/write/index");

    private static final int MIN_WEIGHED_BODY = 16 * 1024;

    private final MemoryBreaker requests;
    private final MemoryBreaker bodies;

    HeapPolicy(MemoryBreaker requests, MemoryBreaker bodies) {
        this.requests = requests;
        this.bodies = bodies;
    }

    RequestMemory newAccount() {
        return new RequestMemory(requests);
    }

    /** Runs the handler if there is heap for it. Afterwards the account refuses only a reply that can be had again. */
    Reply serve(Endpoint endpoint, RawRequest request, RequestMemory memory, Supplier<Reply> handler) {
        String action = endpoint.action();
        if (isRescue(action)) {
            memory.stopRefusing();
        } else {
            admit(action, request.body(), memory);
        }
        boolean reads = READS.contains(action);
        Reply reply = reads ? memory.call(handler) : handler.get();
        boolean repeatable = reads
                ? !request.query().containsKey("scroll")
                : request.method().equals("GET");
        if (!repeatable) {
            memory.stopRefusing();
        }
        return reply;
    }

    private static boolean isRescue(String action) {
        if (action.endsWith("/delete") || RESCUE_ACTIONS.contains(action)) {
            return true;
        }
        for (String prefix : RESCUE_PREFIXES) {
            if (action.startsWith(prefix)) {
                return true;
            }
        }
        return false;
    }

    private void admit(String action, byte[] body, RequestMemory memory) {
        if (body.length > 0) {
            // A small body is taken in unchecked, since it is not known until here what it is for.
            bodies.reserve(0, LABEL);
        } else if (bodies.parent() != null) {
            bodies.parent().requireRoom(0, LABEL);
        }
        if (body.length >= MIN_WEIGHED_BODY && !STREAMED.contains(action)) {
            memory.add(JsonSizes.whenParsed(body, body.length), LABEL);
        }
    }
}
