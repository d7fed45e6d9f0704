package dev.larch.server.rest;

import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.json.JsonPrinter;
import java.util.function.LongConsumer;

/** Counts the buffers and trees of a reply towards a request, whose circuit breaker may refuse them. */
record ReplyHeap(RequestMemory memory) implements LongConsumer {
    private static final String LABEL = "<http_reply>";

    /** A printer that counts towards the current request. */
    static JsonPrinter printer(boolean human) {
        return new JsonPrinter(human, new ReplyHeap(RequestMemory.current()));
    }

    @Override
    public void accept(long change) {
        if (change < 0) {
            memory.remove(-change);
        } else {
            memory.add(change, LABEL);
        }
    }
}
