package dev.larch.common.json;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongConsumer;

/** Takes what a {@link JsonWriter} is given, where the result is something other than compact text. */
abstract class JsonSink {
    private static final int MAX_REMEMBERED_MEMBERS = 16;

    /** Is told of heap as {@link JsonPrinter} describes. */
    final LongConsumer heap;

    private final Map<ByteBuffer, JsonObject> rememberedMembers = new HashMap<>();

    JsonSink(LongConsumer heap) {
        this.heap = heap;
    }

    abstract void open(boolean object);

    abstract void close(boolean object);

    abstract void name(String name);

    /** A string, a finite number that is no {@code Float}, a boolean or null. */
    abstract void scalar(Json value);

    /** Takes a value that is already text, such as a stored document, by passing its parts to {@code out}. */
    void text(byte[] json, int offset, int count, JsonWriter out) {
        long size = JsonSizes.whenParsed(json, offset, count);
        heap.accept(size);
        out.value(JsonText.parseExact(json, offset, count));
        heap.accept(-size);
    }

    /** Members come as text because they repeat, so each text is read once. */
    final JsonObject members(byte[] text) {
        JsonObject members = rememberedMembers.get(ByteBuffer.wrap(text));
        if (members == null) {
            byte[] braced = new byte[text.length + 2];
            braced[0] = '{';
            System.arraycopy(text, 0, braced, 1, text.length);
            braced[braced.length - 1] = '}';
            members = JsonText.parseExact(braced, 0, braced.length).asObject("members");
            if (rememberedMembers.size() == MAX_REMEMBERED_MEMBERS) {
                rememberedMembers.clear();
            }
            rememberedMembers.put(ByteBuffer.wrap(braced, 1, text.length), members);
        }
        return members;
    }
}
