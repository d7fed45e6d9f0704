package dev.larch.server.rest;

import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.json.JsonSizes;
import dev.larch.server.rest.Operation.Trait;
import java.util.function.Supplier;

/** Decides which requests a lack of heap may refuse, and when. */
final class HeapPolicy {
    private static final String LABEL = "<http_request>";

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
        Operation operation = endpoint.operation();
        if (isRescue(endpoint, request)) {
            memory.stopRefusing();
        } else {
            admit(operation, request.body(), memory);
        }
        boolean reads = operation.has(Trait.HOLDS_WHAT_IT_READS);
        Reply reply = reads ? memory.call(handler) : handler.get();
        boolean repeatable = reads
                ? !request.query().containsKey("scroll")
                : request.method().equals("GET");
        if (!repeatable) {
            memory.stopRefusing();
        }
        return reply;
    }

    /** A plugin does not say what its endpoints are for, so its deletions and its monitoring are let through. */
    private static boolean isRescue(Endpoint endpoint, RawRequest request) {
        if (endpoint.operation() == Operation.PLUGIN) {
            return request.method().equals("DELETE") || endpoint.right() == Right.MONITOR;
        }
        return endpoint.operation().has(Trait.RESCUES);
    }

    private void admit(Operation operation, byte[] body, RequestMemory memory) {
        if (body.length > 0) {
            // A small body is taken in unchecked, since it is not known until here what it is for.
            bodies.reserve(0, LABEL);
        } else if (bodies.parent() != null) {
            bodies.parent().requireRoom(0, LABEL);
        }
        if (body.length >= MIN_WEIGHED_BODY && !operation.has(Trait.STREAMS_BODY)) {
            memory.add(JsonSizes.whenParsed(body, body.length), LABEL);
        }
    }
}
