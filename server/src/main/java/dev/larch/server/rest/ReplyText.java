package dev.larch.server.rest;

import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonSizes;
import dev.larch.common.json.JsonText;
import dev.larch.common.json.JsonWriter;

/** Prints replies and reads them back, and counts the heap of both towards the current request. */
final class ReplyText {
    static final String LABEL = "<http_reply>";

    private ReplyText() {}

    static JsonWriter print(Reply.Structured content, boolean human) {
        RequestMemory memory = RequestMemory.current();
        JsonWriter out = new JsonWriter(human, content.sizeHint(), change -> {
            if (change < 0) {
                memory.remove(-change);
            } else {
                memory.add(change, LABEL);
            }
        });
        content.json().writeTo(out);
        return out;
    }

    /** The text no longer counts afterwards, so the caller must drop it. */
    static Json toTree(JsonWriter written) {
        RequestMemory memory = RequestMemory.current();
        memory.add(JsonSizes.whenParsed(written.buffer(), written.length()), LABEL);
        Json tree = JsonText.parseExact(written.buffer(), 0, written.length());
        memory.remove(written.buffer().length);
        return tree;
    }
}
